import { expect, test } from 'vitest';
import { compileScript, formatScriptError } from '../../../src/lib/script/index.js';
import { mistakes, outcome, output } from './support.js';

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join('');

const NESTED = {
  parentheses: (n) => `Output ${'('.repeat(n)}1${')'.repeat(n)};`,
  signs: (n) => `Number a = 1; Output Abs(${'- '.repeat(n)}a);`,
  sums: (n) => `Output 1${' + 0'.repeat(n)};`,
  calls: (n) => `Output ${'Abs('.repeat(n)}1${')'.repeat(n)};`,
  arrays: (n) => `Output Length(${'['.repeat(n)}1${']'.repeat(n)});`,
  ifs: (n) => `${'If True Then '.repeat(n)}Output 1;${' EndIf;'.repeat(n)}`,
  tries: (n) => `${'Try '.repeat(n)}Output 1;${' Catch Finally EndTry;'.repeat(n)}`,
  loops: (n) => `${times(n, (i) => `Over [1] As x${i} Do `)}Output 1;${' EndOver;'.repeat(n)}`,
  'loops around a sum': (n) => NESTED.loops(n / 2).replace('Output 1;', NESTED.sums(n / 2)),
  'array types': (n) => `Number${'[]'.repeat(n)} a; Output 1;`,
  'map types': (n) => `${'Map Of '.repeat(n)}Number a; Output 1;`,
  aliases: (n) => `${times(n, (i) => `Type T${i} = T${i + 1};`)} Type T${n} = Number; Output 1;`,
  records: (n) => `${times(n, (i) => `Type T${i} = { T${i + 1} f };`)} Type T${n} = Number; T0 t; Output 1;`,
};

test.for(Object.keys(NESTED))('%s nest 390 deep, and far deeper ones meet a limit', async (kind) => {
  expect(await output(NESTED[kind](390))).toBe('1');
  expect(await mistakes(NESTED[kind](20_000))).toEqual([expect.stringContaining('over the limit on')]);
});

test('blocks and operators count toward one limit', async () => {
  const source = NESTED.tries(390).replace('Output 1;', NESTED.sums(390));
  expect(await mistakes(source)).toEqual([expect.stringContaining('nesting in a script')]);
});

test('Parallel loops nest 32 deep', async () => {
  const nest = (n) => NESTED.loops(n).replaceAll(' Do', ' Parallel 1 Do');
  expect(await output(nest(32))).toBe('1');
  expect(await mistakes(nest(33))).toEqual([expect.stringContaining('nesting of Parallel loops')]);
});

test('long lists are not nesting', async () => {
  const branches = times(5000, (i) => `ElseIf n = ${i} Then Output ${i};`);
  const source = `Number n = Length([${'0, '.repeat(4999)}]); If False Then ${branches} EndIf;`;
  expect(await output(source)).toBe('4999');
});

test.for([
  ['Function F() Begin F(); End; F();', 'calls are nested too deeply'],
  ['Shape F() Begin F() => {1, 1}; End; F();', 'calls are nested too deeply'],
  ['Function Number F(Number n = F()) Begin Return n; End; Output F();', 'calls are nested too deeply'],
  ['Function F() Begin F(); Sleep(0); End; F();', 'nested calls of script routines that wait'],
  ['Text t = "x"; While True Do t := t + t; EndWhile;', 'has grown too large'],
  ['Output Repeat(0, 1e9);', 'the length of a script array'],
  ['Output Range(1, Infinity);', 'the length of a script array'],
])('%s ends with a message', async ([source, message]) => {
  expect(await outcome(source)).toContain(message);
});

test('checking stops after 50 mistakes, and says so', async () => {
  const error = await compileScript('Output x;\n'.repeat(200)).catch((thrown) => thrown);
  expect(error.diagnostics).toHaveLength(50);
  expect(formatScriptError(error)).toMatch(/Checking stopped at the limit .*\n$/);
});
