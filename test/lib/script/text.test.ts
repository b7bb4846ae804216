import { expect, test } from 'vitest';
import { mistakes, output } from './support.js';

test.for([
  ['$"{n} files in {folder}"', '3 files in src'],
  ['$"{n / 2}{[folder]}{n > 1}{\'2024-03-10\'}"', '1.5["src"]True2024-03-10'],
  ['$"{{{n}}} {{}}"', '{3} {}'],
  ['$"a\\t\\u{263A}\\"{n}\\""', 'a\t☺"3"'],
  ['$"{Join(["}", "{"], ", ")}!"', '}, {!'],
  ['$"<{$"[{n}]"}>"', '<[3]>'],
  ['$"{ p = {1, 2} [= why =] }"', 'True'],
  ['$"\\\\{n}"', '\\3'],
  ['$""', ''],
  ['Length($"{n}{n}")', '2'],
  ['"{n}"', '{n}'],
  ['`C:\\new\\{n} "x" [= y =]`', 'C:\\new\\{n} "x" [= y =]'],
  ['`one\r\n  two\n`', 'one\n  two\n'],
  ['$"{`\\`}"', '\\'],
])('%s', async ([text, expected]) => {
  expect(await output(`Number n = 3; Text folder = "src"; Point p = {1, 2}; Output ${text};`)).toBe(expected);
});

test.for([
  ['$"{n files"', "this '{' is not closed on its line"],
  ['$"{n\n}"', "this '{' is not closed on its line"],
  ['$"a } b"', "this '}' closes nothing"],
  ['$"{}"', "expected a value, found '}'"],
  ['$"{n n}"', "expected '}', found 'n'"],
  ['$"{m}"', "unknown name 'm'"],
  ['$"{n} files', 'this text never ends'],
  ['$"\\{n}}"', "unknown escape '\\{'"],
  ['`abc', 'this text never ends'],
  ['$n', "unexpected '$'"],
])('%s is a mistake', async ([text, message]) => {
  expect((await mistakes(`Number n; Output ${text};`))[0]).toBe(message);
});

test('interpolations cannot be nested without end', async () => {
  const text = `${'$"{'.repeat(5000)}1${'}"'.repeat(5000)}`;
  expect(await mistakes(`Output ${text};`)).toEqual([expect.stringContaining('nesting in a script')]);
});
