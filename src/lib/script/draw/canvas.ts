import { IllegalArgumentError } from '../../errors/index.js';
import { cosDegrees, sinDegrees } from './angles.js';
import { type Bounds, makePicture, type Picture } from './picture.js';
import { writeElement } from './svg.js';

export interface Point {
  x: number;
  y: number;
}

/** What a shape inherits from the one that places it, and may change for itself. */
export interface DrawingState {
  readonly origin: Point;
  readonly degrees: number;
  readonly scale: number;
  readonly pen: string;
  readonly penWidth: number;
  readonly fill: string;
}

/** Far beyond any picture, and below where numbers would be written with an exponent. */
const FARTHEST = 1e15;

export function checkSize(name: string, value: number): number {
  if (value >= 0) return value;
  throw new IllegalArgumentError(`the ${name} must be 0 or more, not ${value}`);
}

/** Gathers what is drawn, in the picture's own coordinates. */
export class Canvas {
  state: DrawingState = {
    origin: { x: 0, y: 0 },
    degrees: 0,
    scale: 1,
    pen: 'black',
    penWidth: 1,
    fill: 'none',
  };
  background = 'none';
  readonly #elements: string[] = [];
  readonly #bounds: Bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };

  /** From the current shape's coordinates to the picture's. */
  project({ x, y }: Point): Point {
    const { origin, degrees, scale } = this.state;
    const [cos, sin] = [cosDegrees(degrees) * scale, sinDegrees(degrees) * scale];
    return { x: origin.x + x * cos - y * sin, y: origin.y + x * sin + y * cos };
  }

  /** Draws with the origin moved, turned and scaled. A change of pen or fill ends with `draw`. */
  place(position: Point, degrees: number, scale: number, draw: () => void): void {
    const outer = this.state;
    this.state = {
      ...outer,
      origin: this.project(position),
      degrees: outer.degrees + degrees,
      scale: outer.scale * checkSize('scale', scale),
    };
    try {
      draw();
    } finally {
      this.state = outer;
    }
  }

  /** Adds an element with the current pen. It lies within `reach` of its `extremes`, before the pen's width. */
  addOutline(name: string, attributes: Record<string, string | number>, extremes: Point[], reach = 0): void {
    const { pen, penWidth, scale, fill } = this.state;
    const width = pen === 'none' ? 0 : penWidth * scale;
    this.add(
      writeElement(name, { fill, stroke: pen, 'stroke-width': width, ...attributes }),
      extremes,
      reach + width / 2,
    );
  }

  add(markup: string, extremes: Point[], reach: number): void {
    if (!extremes.every(({ x, y }) => Math.abs(x) + Math.abs(y) + reach < FARTHEST))
      throw new IllegalArgumentError('this is too far out to be drawn');
    const bounds = this.#bounds;
    for (const { x, y } of extremes) {
      [bounds.left, bounds.right] = [Math.min(bounds.left, x - reach), Math.max(bounds.right, x + reach)];
      [bounds.top, bounds.bottom] = [Math.min(bounds.top, y - reach), Math.max(bounds.bottom, y + reach)];
    }
    this.#elements.push(markup);
  }

  toPicture(): Picture | undefined {
    return this.#elements.length > 0 ? makePicture(this.#elements, this.#bounds, this.background) : undefined;
  }
}
