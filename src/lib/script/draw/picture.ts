import { IllegalArgumentError } from '../../errors/index.js';
import { attempt, checkLimit } from '../../errors/internal.js';
import { loadOptional } from '../../io/index.js';
import { PNG_LIMIT } from '../limits.js';
import { writeElement } from './svg.js';

/** What a script drew, sized to fit. */
export interface Picture {
  /** In the script's units, with a small margin. */
  readonly width: number;
  readonly height: number;
  toSvg(): string;
  /** Needs the optional package `@resvg/resvg-js`. `scale` is the pixels to a unit, 1 by default. */
  toPng(options?: { scale?: number | undefined }): Uint8Array;
}

export interface Bounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const MARGIN = 4;
/** Common fonts are named because the PNG renderer takes `sans-serif` to mean Arial alone. */
const FONTS = 'Helvetica, Arial, Liberation Sans, DejaVu Sans, Noto Sans, sans-serif';

export function makePicture(elements: readonly string[], bounds: Bounds, background: string): Picture {
  // Rounding first keeps 20.000000001 from costing a whole unit.
  const [x, y] = [Math.floor(bounds.left + 1e-6) - MARGIN, Math.floor(bounds.top + 1e-6) - MARGIN];
  const [width, height] = [
    Math.ceil(bounds.right - 1e-6) + MARGIN - x,
    Math.ceil(bounds.bottom - 1e-6) + MARGIN - y,
  ];
  const labelled = elements.some((element) => element.startsWith('<text'));

  const toSvg = (): string => {
    const backdrop =
      background === 'none' ? [] : [writeElement('rect', { x, y, width, height, fill: background })];
    const attributes = {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `${x} ${y} ${width} ${height}`,
      'stroke-linecap': 'round',
      'stroke-linejoin': 'round',
      'font-family': labelled ? FONTS : undefined,
    };
    return `${writeElement('svg', attributes, `\n${[...backdrop, ...elements].join('\n')}\n`)}\n`;
  };

  const toPng: Picture['toPng'] = ({ scale = 1 } = {}) => {
    if (!(scale > 0)) throw new IllegalArgumentError(`the scale must be above 0, not ${scale}`);
    checkLimit(PNG_LIMIT, width * scale * height * scale, 'the picture');
    const { Resvg } = loadOptional<typeof import('@resvg/resvg-js')>('@resvg/resvg-js', 'writing a PNG');
    const options = {
      fitTo: { mode: 'zoom', value: scale },
      font: { loadSystemFonts: labelled },
      logLevel: 'off',
    } as const;
    return attempt('cannot render the picture', undefined, () =>
      new Resvg(toSvg(), options).render().asPng(),
    );
  };

  return { width, height, toSvg, toPng };
}
