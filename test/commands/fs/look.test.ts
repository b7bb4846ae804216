import { describe, expect, test } from 'vitest';
import { ODD_IN_BASH, workspace, writeManyFiles, writeRandomTree } from '../../support/fs.js';
import { needPeers } from '../../support/peers.js';
import { shell, startOnTerminal } from '../../support/process.js';

const TREE = `mkdir -p d/e .h; printf 12345 > d/b.ts; head -c 2000 /dev/zero > d/e/c.js; printf 1 > a.ts; touch .h/x; ln -s d link; ln -s none broken
  touch -d 2020-01-01 a.ts; touch -d '2021-01-01 00:00:00.123456789' d/b.ts; touch -d 2022-01-01 d/e/c.js`;
const words = ({ stdout }) => stdout.trim().split('\n').join(' ');

describe('fs find', () => {
  test.for([
    [1, '', ''],
    [2, '--type f,l --name a* --name ?', "-type f,l '(' -name 'a*' -o -name '?' ')'"],
    [3, '--depth 2 --size +100 --size -5000', '-maxdepth 2 -type f -size +100c -size -5000c'],
    [4, '--exclude lib --newer 2010-01-01', '-name lib -prune -o -newermt 2010-01-01'],
  ])('a random tree gives what find gives: seed %i, %j', async ([seed, flags, tests]) => {
    const { dir, fs, sh } = workspace();
    writeRandomTree(`${dir}/t`, seed, 400);
    const { bytes } = await fs('find', './t/', '--hidden', '-0', ...flags.split(' ').filter(Boolean));
    expect(bytes.length).toBeGreaterThan(0);
    expect(bytes.toString('latin1')).toBe(
      sh(`LC_ALL=C.UTF-8 find ./t/ -mindepth 1 ${tests} -print0 | sort -z`),
    );
  });

  test.for([
    ['', './a.ts ./broken ./d ./d/b.ts ./d/e ./d/e/c.js ./link'],
    ['d --bottom-up', 'd/b.ts d/e/c.js d/e'],
    ['link --depth 1', 'link/b.ts link/e'],
    ['--follow --name *.js', './d/e/c.js ./link/e/c.js'],
    ['--follow -t l', './broken'],
    ['--size 5', './d/b.ts'],
    ['-t f --newer 2020-06-01 --older 2022-01-01', './d/b.ts'],
    ['-t f --newer 2021-01-01T00:00:00.123456Z', './d/e/c.js'],
    ['--largest 2', './d/e/c.js ./d/b.ts'],
    ['--newest 2 --name *.ts', './d/b.ts ./a.ts'],
    [
      'd --name b* --json',
      '{"path":"d/b.ts","type":"file","size":5,"modified":"2021-01-01T00:00:00.123456+00:00"}',
    ],
  ])('%j', async ([line, expected]) => {
    expect(words(await workspace(TREE).fs('find', ...line.split(' ').filter(Boolean)))).toBe(expected);
  });

  test.for([
    ['--type', 'fiel', /did you mean 'file'/],
    ['--size', 'big', /--size: 'big' is not a size/],
    ['--newer', 'soon', /--newer: .*'soon'/],
    ['--name', 'a/b', /no name can match/],
  ])('%s %s is a usage error', async ([flag, value, message]) => {
    expect(await workspace().fs('find', flag, value)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test('goes on after a missing folder, a closed one and a loop', async (context) => {
    const { fsAsUser } = workspace('mkdir -p t/shut; chmod 0 t/shut; ln -s . t/loop; touch t/z');
    const result = await fsAsUser(context, 'find', '--follow', 'none', 't');
    expect([result.status, words(result)]).toEqual([1, 't/shut t/z']);
    expect(result.stderr).toMatch(
      /'none': no such.*\n.*'t\/loop': a loop.*\n.*'t\/shut': permission denied\n$/,
    );
  });

  test('ends silently when its reader has gone', async () => {
    const { dir, options } = workspace();
    writeManyFiles(`${dir}/${'long'.repeat(40)}`, 2000);
    expect(await shell('sundry fs find | head -c 1', options)).toMatchObject({ status: 141, stderr: '' });
  });
});

describe('fs ls', () => {
  test.for([
    ['', 'a.ts broken d link'],
    ['-a --type d', '.h d'],
    ['link', 'b.ts e'],
    ['broken', 'broken'],
    ['d *.ts', 'd/b.ts d/e a.ts'],
    ['-d d', 'd'],
  ])('%j', async ([line, expected]) => {
    expect(words(await workspace(TREE).fs('ls', ...line.split(' ').filter(Boolean)))).toBe(expected);
  });

  test('-l is laid out as by ls', async () => {
    const { fs, sh } = workspace(`${TREE}; mkfifo pipe; chmod 5644 a.ts; touch ${ODD_IN_BASH}`);
    expect((await fs('ls', '-la')).bytes.toString('latin1')).toBe(
      sh('ls -lA --time-style=long-iso | tail -n +2'),
    );
  });

  test('--json describes each file, and a missing operand gives status 1', async () => {
    const { status, stdout, stderr } = await workspace(TREE).fs('ls', '--json', 'none', 'broken');
    expect(JSON.parse(stdout)).toMatchObject({
      name: 'broken',
      path: 'broken',
      type: 'symlink',
      target: 'none',
    });
    expect([status, JSON.parse(stderr).error.code]).toEqual([1, 'ENOENT']);
  });

  test('names are escaped on a terminal', async (context) => {
    needPeers(context, 'script');
    const { options } = workspace(String.raw`touch $'a\e[2J' ${ODD_IN_BASH}`);
    const { stdout } = await startOnTerminal("sundry fs ls; sundry fs find; sundry fs glob '*'", options)
      .done;
    expect(stdout.replaceAll('./', '')).toBe('a\\x1b[2J\r\nx\\xf6lx\r\n'.repeat(3));
  });
});

describe('fs glob', () => {
  test('prints each match once', async () => {
    const { stdout } = await workspace(TREE).fs('glob', '-0', '**/*.{ts,js}', '*.ts');
    expect(stdout).toBe('a.ts\0d/b.ts\0d/e/c.js\0');
  });

  test('has status 1 when nothing matches', async () => {
    expect(await workspace(TREE).fs('glob', '**/x')).toMatchObject({ status: 1, stdout: '', stderr: '' });
  });
});

describe('fs stat', () => {
  test('--field gives the values of stat', async () => {
    const { fs, sh } = workspace(TREE);
    const fields = 'path size mode owner group uid gid links mount'
      .split(' ')
      .flatMap((name) => ['--field', name]);
    const { stdout } = await fs('stat', ...fields, 'a.ts', 'broken', '/proc/version');
    expect(stdout).toBe(
      sh(String.raw`stat --printf '%n\t%s\t%04a\t%U\t%G\t%u\t%g\t%h\t%m\n' a.ts broken /proc/version`),
    );
  });

  test('shows a link, or with -L its target', async () => {
    const { fs } = workspace(`${TREE}; touch -d @-0.5 d`);
    expect((await fs('stat', 'link')).stdout).toMatch(
      /^path: +link\ntype: +symlink\n.*\ntarget: +d\nmount: +\//s,
    );
    expect(JSON.parse((await fs('stat', '-L', '--json', 'link')).stdout)).toMatchObject({
      type: 'directory',
      target: null,
      permissions: 'rwxr-xr-x',
      modified: '1969-12-31T23:59:59.500000+00:00',
    });
  });
});

test.for([
  ['a.ts', 0],
  ['broken', 1],
  ['*.ts', 1],
  ['a.ts/x', 1],
  ['--file a.ts', 0],
  ['--file d', 1],
  ['--dir link', 0],
  ['--dir a.ts', 1],
  ['--symlink broken', 0],
  ['--symlink --exists broken', 1],
  ['--symlink d', 1],
  ['--mount /proc', 0],
  ['--mount d', 1],
  ['--mount none', 1],
  ['link --same-as d', 0],
  ['link --same-as d/e', 1],
  ['none --same-as none', 1],
])('fs test %s is silent, with status %i', async ([line, status]) => {
  expect(await workspace(TREE).fs('test', ...line.split(' '))).toMatchObject({
    status,
    stdout: '',
    stderr: '',
  });
});
