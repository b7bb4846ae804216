import { symlinkSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { GROUPS } from '../../../../src/lib/script/builtins/table.js';
import { loadScript } from '../../../../src/lib/script/index.js';
import { tempDir } from '../../../support/files.js';
import { attempt, exerciseGroup, output } from '../support.js';

const typed = (...pieces) => ({ stdin: pieces.map((piece) => Buffer.from(piece)) });

test('input, output and the environment', async () => {
  vi.stubEnv('SUNDRY_TEST_EMPTY', '');
  onTestFinished(() => void vi.unstubAllEnvs());
  await exerciseGroup('Input, output and the environment', [
    ['Write("a"); Warn("aside"); Write(ToBytes([98]));', 'ab'],
    [
      'Over InputLines() As l Do Output l; Break; EndOver; Output ReadLine(), ReadInput(), AtEnd();',
      'a\nbc\nTrue',
      typed('a\r\n', 'b', '\nc'),
    ],
    ['ReadLine()', 'EofError: stdin has no more lines'],
    ['ReadInputBytes()', 'efbbbf00', typed('\ufeff\0')],
    ['AskSecret("Passphrase")', /^UnsupportedError/],
    ['Arguments()', '["a", "-b"]', { operands: ['a', '-b'] }],
    [
      'HasEnv("SUNDRY_TEST_EMPTY") | Env("SUNDRY_TEST_EMPTY", "x") | Env("SUNDRY_TEST_UNSET", "x")',
      'True  x',
    ],
    [
      'Has(Environment(), "SUNDRY_TEST_EMPTY") | Cwd() | ScriptDir()',
      `True ${process.cwd()} ${process.cwd()}`,
    ],
    ['Platform() | Architecture()', `${process.platform} ${process.arch}`],
    ['Assert(True); Assert(False, "no");', 'SundryError: no'],
    ['Exit(256);', /from 0 to 255, not 256/],
  ]);
  expect(await attempt('Warn("a");')).toMatchObject({ stdout: '', stderr: 'a\n' });
});

test("ScriptDir is the real file's folder, also in an included file", async () => {
  const dir = tempDir({
    'real/main.grs': 'Include "lib/a.grs"; Program() Begin Output Here; End;',
    'real/lib/a.grs': 'Const Text Here = ScriptDir();',
  });
  symlinkSync('real/main.grs', `${dir}/link`);
  expect(await output(await loadScript(`${dir}/link`))).toBe(`${dir}/real`);
});

test('every error that a script can make is caught by its own name and by its parent', () => {
  const { errors, routines } = GROUPS.find(({ title }) => title === 'Errors');
  const made = errors.filter(({ name }) =>
    routines.some(({ signature }) => signature.startsWith(`${name} `)),
  );
  return exerciseGroup(
    'Errors',
    made.flatMap(({ name, parent = name }) =>
      [name, parent].map((caught) => [
        `Try Throw ${name}("m", "h"); Catch ${caught} As e Output e.name, e.message, e.hint; EndTry;`,
        `${name}mh`,
      ]),
    ),
  );
});

test("the table's errors have the parents that the library's classes have", async () => {
  const classes = new Map();
  for (const { errors = [], load } of GROUPS)
    for (const entry of errors) classes.set(entry.make(await load?.()), entry);
  for (const [Class, { name, parent }] of classes) {
    expect(classes.get(Object.getPrototypeOf(Class))?.name, name).toBe(parent);
    expect(await output(`Try Output 1; Catch ${name} As e Output e; EndTry;`)).toBe('1');
  }
});
