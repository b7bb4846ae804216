import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  analyse,
  complete,
  findDefinition,
  helpWithCall,
  hover,
} from '../../../../src/lib/script/internal.js';
import { scripts } from './samples.js';

const LIBRARY = `Type Item = { Text name, Point[] corners };
Const Number Most = 3;
[= Finds one. =]
Function Item Find(Text name, [= Its name. =]
  Point near = {1, 2}) Begin Number inner; Return {name -> name}; End;`;

/** Asks at the `‸` in the statements of a Program. */
async function ask(question, statements) {
  const text = `Include "lib.grs";\nProgram(Number count = 2 [= How many. =])\nBegin\n${statements}\nEnd;\n`;
  return question(await analyse('/main.grs', text.replace('‸', ''), async () => LIBRARY), text.indexOf('‸'));
}

test.for([
  ['Output Len‸gth([1]);', 'Number Length(T[] list)', 'The number of items.'],
  [
    'Output ‸ReadBytes("a");',
    'Bytes ReadBytes(Text path)',
    'The whole file, unchanged. _Waits. Effects: read._',
  ],
  ['Find‸("a");', 'Function Item Find(Text name, Point near = {1, 2})', 'Finds one.'],
  ['Output $"{co‸unt}";', 'Number count = 2', 'How many.'],
  ['Output ‸Most;', 'Const Number Most'],
  ['Over Find("a").corners As p Do Output ‸p; EndOver;', 'Point p'],
  ['‸Item i;', 'Type Item = { Text name, Point[] corners }'],
  ['‸Socket s;', 'Type Socket', 'A TCP connection.'],
  ['Number Abs; Output A‸bs;', 'Number Abs'],
  ['Item i; If i.cor‸ners[ Then EndIf;', 'Point[] corners'],
])('hovering in %s', async ([statements, code, doc]) => {
  expect((await ask(hover, statements)).forms).toEqual([{ code, doc }]);
});

test.for([
  ['Fi‸nd("a");', '/lib.grs', 'Find(Text'],
  ['Output Find("a").na‸me;', '/lib.grs', 'name, Point[]'],
  ['If True Then Number a = 1; Else Text a = "2"; Output ‸a; EndIf;', '/main.grs', 'a = "2"'],
  ['Output ‸count +', '/main.grs', 'count = 2'],
])('the definition in %s', async ([statements, file, there]) => {
  const { source, start } = await ask(findDefinition, statements);
  expect([source.name, source.text.slice(start, start + there.length)]).toEqual([file, there]);
});

test('completion offers what is in scope, also in a statement that is not whole', async () => {
  const labels = async (statements) => (await ask(complete, statements)).map(({ label }) => label);
  const offered = await labels(
    'If True Then Text gone; EndIf;\nOver [1] As n Do\nIf Ro‸\nEndOver; Text later;',
  );
  expect(offered).toEqual(
    expect.arrayContaining(['n', 'count', 'Most', 'Find', 'Item', 'Round', 'Point', 'Then']),
  );
  expect(offered.filter((label) => ['gone', 'later', 'inner'].includes(label))).toEqual([]);
  expect(await labels('Output Find("a").corners[0].‸')).toEqual(['x', 'y']);
  expect(await labels('Item i; Output $"a {i.n‸} b";')).toEqual(['name', 'corners']);
  expect(await labels('Try Catch SystemError As e\nWarn(e.‸);\nEndTry;')).toContain('path');
  expect((await labels('Round(1, ‸')).slice(0, 2)).toEqual(['n ->', 'digits ->']);
  expect(await labels('Output $"{‸}";')).toContain('count');
  for (const prose of ['Output "a.‸";', '[= a ‸ =]', 'Output $"{count} a‸";', 'Output "open ‸', 'Output 1.‸'])
    expect(await labels(prose), prose).toEqual([]);
});

test.for([
  ['Round(‸', 'Number n'],
  ['Round(Max(1, 2), ‸', 'Number digits = 0'],
  ['Round(Abs(‸), 2);', 'Number n'],
  ['Find($"{1}{2}", {1, ‸', 'Point near = {1, 2}'],
  ['Find(near -> ‸', 'Point near = {1, 2}'],
  ['Join(["a", ‸', 'Text[] parts'],
  ['Number[] l; Contains(l, ‸', 'T item'],
  ['Sort([1], ‸', 'Number(T a, T b) compare'],
  ['Round(1) ‸', undefined],
])('the parameter at %s', async ([statements, parameter]) => {
  const help = await ask(helpWithCall, statements);
  const form = help?.forms[help.best];
  expect(form?.code.slice(...form.parameters[form.active])).toBe(parameter);
});

test('no question fails, wherever a piece of a script is cut out', async () => {
  const place = fc.noBias(fc.nat());
  const property = fc.asyncProperty(
    fc.constantFrom(...scripts),
    place,
    fc.nat(60),
    async (text, at, length) => {
      const offset = at % text.length;
      const analysis = await analyse(
        '/a.grs',
        text.slice(0, offset) + text.slice(offset + length),
        async () => '',
      );
      for (const question of [hover, findDefinition, complete, helpWithCall])
        expect(() => question(analysis, offset)).not.toThrow();
    },
  );
  await fc.assert(property, { numRuns: 250 });
});
