import { type Canvas, checkSize, type Point } from '../draw/canvas.js';
import { parseColor } from '../draw/colors.js';
import { drawArc, drawCircle, drawLabel, drawPath, drawRectangle } from '../draw/figures.js';
import type { Group, RoutineEntry } from './entry.js';

function onCanvas<Args extends unknown[]>(
  signature: string,
  doc: string,
  act: (canvas: Canvas, ...args: Args) => void,
): RoutineEntry {
  return {
    signature,
    doc,
    effects: [],
    make:
      (_, { canvas }) =>
      (...args: Args) =>
        act(canvas, ...args),
  };
}

export const DRAWING: Group = {
  title: 'Drawing',
  intro:
    'A color is a CSS name, `"#rrggbb"`, `"#rrggbbaa"` or `"none"`. The pen starts black and 1 wide, with no fill.',
  types: [{ name: 'Point', fields: 'Number x, Number y', doc: 'y grows downward.' }],
  routines: [
    onCanvas('Shape Line(Point from, Point to)', 'A straight line.', (canvas, from: Point, to: Point) =>
      drawPath(canvas, [from, to], false),
    ),
    onCanvas(
      'Shape Polyline(Point[] points)',
      'Lines from each point to the next.',
      (canvas, points: Point[]) => drawPath(canvas, points, false),
    ),
    onCanvas('Shape Polygon(Point[] points)', 'The same, closed and filled.', (canvas, points: Point[]) =>
      drawPath(canvas, points, true),
    ),
    onCanvas(
      'Shape Rectangle(Number width, Number height, Point corner = {0, 0})',
      'From its top left corner.',
      drawRectangle,
    ),
    onCanvas('Shape Circle(Number radius, Point center = {0, 0})', 'With the pen and the fill.', drawCircle),
    onCanvas(
      'Shape Arc(Number radius, Number from, Number to, Point center = {0, 0})',
      'The part of a circle between two angles, where 0 is right and 90 is down.',
      drawArc,
    ),
    onCanvas(
      'Shape Label(Text text, Number size = 12, Point at = {0, 0}, Text align = "left")',
      'Text in the color of the pen, with its baseline through `at`. `align` may be `"center"` or `"right"`.',
      drawLabel,
    ),
    onCanvas(
      'Pen(Text color, Number width = 1)',
      'Sets the pen until the current shape ends.',
      (canvas, color: string, width: number) => {
        canvas.state = { ...canvas.state, pen: parseColor(color), penWidth: checkSize('width', width) };
      },
    ),
    onCanvas('Fill(Text color)', 'Sets the fill until the current shape ends.', (canvas, color: string) => {
      canvas.state = { ...canvas.state, fill: parseColor(color) };
    }),
    onCanvas(
      'Background(Text color)',
      'The color behind the whole picture, which starts with none.',
      (canvas, color: string) => {
        canvas.background = parseColor(color);
      },
    ),
  ],
};
