import { expect, test } from 'vitest';
import { tempDir } from '../support/files.js';
import { shell, sundry } from '../support/process.js';

const namesIn = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.slice(66));

test('operands keep their typed order', async () => {
  const { stdout } = await sundry(['hash', 'a', 'b', 'a'], { cwd: tempDir({ a: '1', b: '2' }) });
  expect(namesIn(stdout)).toEqual(['a', 'b', 'a']);
});

test('a repeatable flag takes one value', async () => {
  const { stdout } = await sundry(['hash', '-a', 'sha256', 'a', 'b'], { cwd: tempDir({ a: '1', b: '2' }) });
  expect(namesIn(stdout)).toEqual(['a', 'b']);
});

test('a value may look like a flag, and an operand after -- too', async () => {
  const cwd = tempDir({ '--help': '--tag' });
  const [text, file] = await Promise.all([
    sundry(['hash', '--text', '--tag']),
    sundry(['hash', '--', '--help'], { cwd }),
  ]);
  expect(text.stdout.slice(0, 64)).toMatch(/^[0-9a-f]{64}$/);
  expect(file.stdout).toBe(`${text.stdout.slice(0, 64)}  --help\n`);
});

test('short flags group, and a negative value is an operand', async () => {
  expect((await sundry(['time', 'add', '-uf%F', '2024-03-04', '-3d'])).stdout).toBe('2024-03-01\n');
});

test('piped input never fills a missing argument', async () => {
  const result = await sundry(['time', 'add', '2024-01-01'], { input: '1d\n' });
  expect(result).toMatchObject({
    status: 2,
    stdout: '',
    stderr: "sundry: missing DURATION\nhint: see 'sundry time add --help'\n",
  });
});

test('an argument that is not UTF-8 names its own file', async () => {
  const script = `name=$'x\\xf6lx'; echo hi > "$name"; cmp <(sundry hash "$name") <(sha256sum "$name")`;
  expect(await shell(script, { cwd: tempDir() })).toMatchObject({ status: 0, stderr: '' });
});

test('a glob that the shell left is expanded, unless a file has that name', async () => {
  const cwd = tempDir({ 'a.txt': '', 'b.txt': '', '[a].txt': '' });
  expect(namesIn((await sundry(['hash', '?.txt', '[a].txt'], { cwd })).stdout)).toEqual([
    'a.txt',
    'b.txt',
    '[a].txt',
  ]);
});

test.for([
  ['hsah', "unknown command 'hsah'", "did you mean 'hash'?"],
  ['time cnvert', "unknown command 'time cnvert'", "did you mean 'time convert'?"],
  ['fs fnd', "unknown command 'fs fnd'", "did you mean 'fs find'?"],
  ['unpack', "unknown command 'unpack'", "did you mean 'fs unpack'?"],
  [
    'serve ./dir',
    "unknown command 'serve ./dir'",
    "to serve a folder's files, use 'sundry serve http ./dir'",
  ],
  ['time +%F', "unknown command 'time +%F'", "give the format with -f '+%F'"],
  ['--verison', "unknown flag '--verison'", "did you mean '--version'?"],
  ['hash --chekc', "unknown flag '--chekc'", "did you mean '--check'?"],
  ['hash --encoding hxe', "unknown value 'hxe' for --encoding", "did you mean 'hex'?"],
  ['key random -hex 32', "unknown flag '-hex'", 'use --encoding'],
  ['hash -rh .', "unknown flag '-h'", "see 'sundry hash --help'"],
  ['hash --help=no', '--help takes no value', "see 'sundry hash --help'"],
  ['hash -1', "unknown flag '-1'", "if '-1' is an operand, put -- before it"],
  ['hash --tag=no', '--tag takes no value', "see 'sundry hash --help'"],
  ['hash --text', '--text needs a value', "see 'sundry hash --help'"],
  ['time compare 2024-01-01 2024-01-02 x', "unexpected argument 'x'", "see 'sundry time compare --help'"],
  [
    'encrypt -p --passphrase-env secret',
    '--passphrase-env cannot be used with --passphrase',
    "see 'sundry encrypt --help'",
  ],
])('%s is a usage error with a hint', async ([line, message, hint]) => {
  const { status, stdout, stderr } = await sundry(line.split(' '));
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(`sundry: ${message}\nhint: ${hint}`);
});
