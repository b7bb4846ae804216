import { IllegalArgumentError } from '../../errors/index.js';
import { cosDegrees, sinDegrees } from './angles.js';
import { type Canvas, checkSize, type Point } from './canvas.js';
import { escapeText, formatCoordinate, writeElement } from './svg.js';

/** How much of a label's width lies before its position, and SVG's word for that. */
const ALIGNMENTS = new Map([
  ['left', { before: 0, anchor: 'start' }],
  ['center', { before: 0.5, anchor: 'middle' }],
  ['right', { before: 1, anchor: 'end' }],
]);

function formatPoint({ x, y }: Point): string {
  return `${formatCoordinate(x)},${formatCoordinate(y)}`;
}

export function drawPath(canvas: Canvas, points: Point[], closed: boolean): void {
  if (points.length === 0) return;
  const projected = points.map((point) => canvas.project(point));
  const attributes = { points: projected.map(formatPoint).join(' '), ...(!closed && { fill: 'none' }) };
  canvas.addOutline(closed ? 'polygon' : 'polyline', attributes, projected);
}

export function drawRectangle(canvas: Canvas, width: number, height: number, { x, y }: Point): void {
  const [right, bottom] = [x + width, y + height];
  drawPath(
    canvas,
    [
      { x, y },
      { x: right, y },
      { x: right, y: bottom },
      { x, y: bottom },
    ],
    true,
  );
}

export function drawCircle(canvas: Canvas, radius: number, center: Point): void {
  const middle = canvas.project(center);
  const r = checkSize('radius', radius) * canvas.state.scale;
  canvas.addOutline('circle', { cx: middle.x, cy: middle.y, r }, [middle], r);
}

export function drawArc(canvas: Canvas, radius: number, from: number, to: number, center: Point): void {
  const middle = canvas.project(center);
  const r = checkSize('radius', radius) * canvas.state.scale;
  const start = (Math.min(from, to) + canvas.state.degrees) % 360;
  const sweep = Math.min(360, Math.abs(to - from));
  const pointAt = (angle: number): Point => ({
    x: middle.x + r * cosDegrees(angle),
    y: middle.y + r * sinDegrees(angle),
  });
  // In two halves, because one SVG arc cannot come back to where it starts.
  const stops = [start, start + sweep / 2, start + sweep].map(pointAt);
  const d = `M${stops.map(formatPoint).join(` A${formatPoint({ x: r, y: r })} 0 0 1 `)}`;
  const axes = [0, 90, 180, 270].filter((axis) => (axis - start + 720) % 360 <= sweep).map(pointAt);
  canvas.addOutline('path', { d, fill: 'none' }, [...stops, ...axes]);
}

/** In ems, and on the wide side, since the viewer picks the font. */
function estimateWidth(text: string): number {
  const widthOf = (character: string): number =>
    character > '\u024f' || /[MWmw@%]/.test(character)
      ? 1.05
      : /[ ijlftI.,:;'!|]/.test(character)
        ? 0.4
        : /[a-z\d]/.test(character)
          ? 0.64
          : 0.84;
  return [...text].reduce((sum, character) => sum + widthOf(character), 0);
}

export function drawLabel(canvas: Canvas, text: string, size: number, at: Point, align: string): void {
  const alignment = ALIGNMENTS.get(align);
  if (!alignment)
    throw new IllegalArgumentError(`unknown alignment '${align}'`, {
      hint: 'choose from left, center, right',
    });
  const { degrees, scale, pen } = canvas.state;
  for (const [index, line] of text.split('\n').entries()) {
    const width = estimateWidth(line) * checkSize('size', size);
    const [left, baseline] = [at.x - width * alignment.before, at.y + index * size * 1.25];
    const corners = [left, left + width].flatMap((x) =>
      [baseline - size, baseline + size * 0.3].map((y) => canvas.project({ x, y })),
    );
    const anchor = canvas.project({ x: at.x, y: baseline });
    const attributes = {
      ...anchor,
      fill: pen,
      'font-size': size * scale,
      'text-anchor': alignment.anchor,
      'xml:space': 'preserve',
      transform:
        degrees % 360 === 0 ? undefined : `rotate(${formatCoordinate(degrees % 360)} ${formatPoint(anchor)})`,
    };
    canvas.add(writeElement('text', attributes, escapeText(line)), corners, 0);
  }
}
