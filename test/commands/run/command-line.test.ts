import { chmodSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { bin, run, sundry } from '../../support/process.js';

const GREET = `#!/usr/bin/env -S sundry run
[= Greets someone. =]
Program(
  Text name,              [= Who to greet. =]
  Number repeatCount = 3, [= How often. =]
  Logical loud = True,
  Time[] on,
  Text output = "-"
)
Begin
  Output name, " ", repeatCount, " ", loud, " ", on, " ", output;
End;
`;
const greet = (...args) => sundry(['run', 's.grs', ...args], { cwd: tempDir({ 's.grs': GREET }) });

test('statements come from -e or from stdin', async () => {
  expect(await sundry(['run', '-e', 'Number a = 1;', '-e', 'Output a + 2;'])).toMatchObject({
    status: 0,
    stdout: '3\n',
    stderr: '',
  });
  expect(await sundry(['run', '-', 'x', '--', '-y'], { input: 'Output Arguments();' })).toMatchObject({
    stdout: '["x", "-y"]\n',
  });
  expect(await sundry(['run'])).toMatchObject({ status: 2, stderr: expect.stringContaining('missing FILE') });
});

test("flags after the file are the Program's parameters, even those that run has too", async () => {
  expect((await greet('--name', '-x')).stdout).toBe('-x 3 True [] -\n');
  const line = '--name=a --repeat-count -1.5 --no-loud --on 2024-01-02 --on 12:00 --output o';
  expect((await greet(...line.split(' '))).stdout).toBe("a -1.5 False ['2024-01-02', '12:00:00'] o\n");
});

test.for([
  ['', 'missing flag --name'],
  ['--name a --repeat-count many', "--repeat-count: 'many' is not a number"],
  ['--name a --on 2023-02-29', '--on:'],
  ['--name a --name b', 'only once'],
  ['--nmae a', "did you mean '--name'?"],
  ['--name a extra', "unexpected argument 'extra'"],
  ['--name a -o x.svg', 'go before the script'],
])('the line "%s" is refused', async ([line, message]) => {
  const result = await greet(...line.split(' ').filter(Boolean));
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('--help comes from the parameters and their comments', async () => {
  expect((await greet('--help')).stdout).toMatchInlineSnapshot(`
    "Greets someone.

    USAGE
      $ sundry run s.grs --name TEXT [--repeat-count NUMBER] [--[no-]loud] [--on TIME...] [--output TEXT]

    FLAGS
      --name TEXT            Who to greet. (required)
      --repeat-count NUMBER  How often. (default: 3)
      --[no-]loud            (default: True)
      --on TIME              (repeatable)
      --output TEXT          (default: "-")
    "
  `);
});

test('parameters may have the names of JavaScript members, or one letter', async () => {
  const source =
    'Program(Text __proto__, Text constructor = "c", Number n = 0) Begin Output __proto__, constructor, n; End;';
  expect((await sundry(['run', '-', '--__proto__', 'p', '-n', '4'], { input: source })).stdout).toBe('pc4\n');
});

test('a #! line makes a script a program', async () => {
  const dir = tempDir({ greet: GREET });
  chmodSync(`${dir}/greet`, 0o755);
  symlinkSync(bin, `${dir}/sundry`);
  const { stdout } = await run(`${dir}/greet`, ['--name', 'a'], {
    env: { PATH: `${dir}:${process.env.PATH}` },
  });
  expect(stdout).toBe('a 3 True [] -\n');
});

test('a typo on the last line stops the first from running', async () => {
  const cwd = tempDir({ kept: '' });
  const { status, stderr } = await sundry(['run', '-e', 'Remove("kept");', '-e', 'Output Nwo();'], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^-e:2:8: error: unknown name 'Nwo'\n/);
  expect(readdirSync(cwd)).toEqual(['kept']);
});

test('--check runs nothing, takes globs and included files, and goes on after a bad file', async () => {
  const cwd = tempDir({
    'a.grs': GREET,
    'part.grs': 'Const Number N = 1;',
    bad: 'Const Number N = "";',
    empty: '',
  });
  expect(await sundry(['run', '--check', '*.grs'], { cwd })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
  const { status, stderr } = await sundry(['run', '--check', 'bad', 'empty', 'a.grs'], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^bad:1:18: .*^empty:1:1: /ms);
  expect(await sundry(['run', '--check', '-e', 'Output 1;'])).toMatchObject({ status: 0, stdout: '' });
});

test('--json reports mistakes and failures as data', async () => {
  const report = async (source) => JSON.parse((await sundry(['run', '--json', '-e', source])).stderr).error;
  expect(await report('Output x;')).toMatchObject({
    code: 'ERR_SCRIPT_COMPILE',
    file: '-e',
    line: 1,
    column: 8,
  });
  expect(await report('Throw TimeoutError("late");')).toMatchObject({
    code: 'ETIMEDOUT',
    message: 'late',
    calls: [{ routine: 'Program' }],
  });
});

test('-o writes SVG or PNG, and without it there is a hint', async () => {
  const cwd = tempDir();
  const draw = (...flags) => sundry(['run', ...flags, '-e', 'Pen("none"); Rectangle(12, 2);'], { cwd });
  expect(await draw()).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('-o out.svg'),
  });
  await draw('-o', 'a.svg');
  expect(readFileSync(`${cwd}/a.svg`, 'utf8')).toBe((await draw('-o', '-')).stdout);
  await draw('-o', 'a.png', '--scale', '2');
  const png = readFileSync(`${cwd}/a.png`);
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([40, 20]);
});

test.for([
  ['-o a.jpg', 'Output 1;', 2, 'not the name of a picture'],
  ['--scale 2 -o a.svg', 'Output 1;', 2, '--scale needs a PNG'],
  ['-o gone/a.svg', 'Output 1;', 1, 'no such file'],
  ['-o a.svg', 'Pen("red");', 1, 'drew nothing'],
  ['-o a.svg', 'Circle(1); Throw "broke";', 1, 'broke'],
])('%s with %s writes nothing', async ([flags, source, status, message]) => {
  const cwd = tempDir();
  const result = await sundry(['run', ...flags.split(' '), '-e', source], { cwd });
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd)).toEqual([]);
});
