import { expect, test } from 'vitest';
import { LimitError } from '../../../src/lib/errors/index.js';
import { attempt, exerciseGroup } from './support.js';

const draw = async (source) => (await attempt(source)).picture;
const elements = async (source) => (await draw(source)).toSvg().split('\n').slice(1, -2);

const EVERYTHING = `Background("white"); Pen("Teal", 2); Fill("#ff000080");
  Line({0, 0}, {10, 0}); Polyline([{0, 0}, {1, 1}, {2, 0}]); Polygon([{0, 0}, {4, 0}, {0, 3}]);
  Rectangle(4, 2, {1, 1}); Circle(3, {5, 5}); Arc(10, 0, 90); Label("a\\nb", 10, align -> "center");`;

test('every figure has its element', async () => {
  await expect((await draw(EVERYTHING)).toSvg()).toMatchFileSnapshot('__snapshots__/figures.svg');
  await exerciseGroup('Drawing', [
    [EVERYTHING, ''],
    ['Pen("blu");', "IllegalArgumentError: 'blu' is not a color"],
    ['Fill("red\\" onload=\\"x");', /is not a color/],
    ['Circle(-1);', /the radius must be 0 or more/],
    ['Circle(1) => {Infinity, 0};', /too far out/],
    ['Label("a", align -> "middle");', /unknown alignment/],
  ]);
});

test('placements add up, and a positive angle turns toward y, which grows downward', async () => {
  const source = `Shape Dot() Begin Circle(1); End;
    Shape Arm() Begin Dot() => {10, 0} Scale 3; End;
    Arm() => {100, 50} Rotate 90 Scale 2;`;
  expect(await elements(source)).toEqual([
    '<circle fill="none" stroke="black" stroke-width="6" cx="100" cy="70" r="6"/>',
  ]);
});

test('a shape inherits the pen, and its own changes end with it, even in a failure', async () => {
  const source = `Shape S() Begin Circle(1); Pen("red"); Circle(1); Throw "x"; End;
    Pen("blue"); Try S() => {9, 9}; Catch Circle(1); EndTry;`;
  const drawn = (await elements(source)).map((element) =>
    /stroke="(\w+)".*cx="(\d)"/.exec(element).slice(1).join(),
  );
  expect(drawn).toEqual(['blue,9', 'red,9', 'blue,0']);
});

test.for([
  ['Pen("black", 2); Circle(10) => {-100, 100};', '-115 85 30 30'],
  ['Pen("none"); Rectangle(20, 10) => {0, 0} Rotate 90;', '-14 -4 18 28'],
  ['Pen("none"); Arc(10, 45, 135);', '-12 3 24 11'],
])('the picture is sized to fit %s', async ([source, box]) => {
  expect((await draw(source)).toSvg()).toContain(`viewBox="${box}"`);
});

test('a label never becomes markup', async () => {
  const picture = await draw('Label("</text><script>&\\"\\u{1}");');
  expect(picture.toSvg()).toContain('>&#60;/text&#62;&#60;script&#62;&#38;&#34;\ufffd</text>');
  expect(Buffer.from(picture.toPng()).toString('latin1', 1, 4)).toBe('PNG');
});

test('a script that draws nothing has no picture, and a huge PNG is refused', async () => {
  expect(await draw('Pen("red");')).toBeUndefined();
  const picture = await draw('Circle(1e6);');
  expect(() => picture.toPng()).toThrow(LimitError);
});
