import { readdirSync, readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  contents,
  file,
  folder,
  hardlink,
  isRoot,
  noise,
  snapshot,
  symlink,
  tarOf,
} from '../../lib/archive/support.js';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { bin, root, run, shell, startOnTerminal, startSundry, sundry, until } from '../../support/process.js';

const unpack = (words, options) => sundry(['fs', 'unpack', ...words], options);

test.for(['reproducible.tar', 'packed.tar.gz', 'gnu.tar.xz', 'info-zip.zip'])(
  'tells %s by content, in a file and on stdin',
  async (name) => {
    const input = readFileSync(`${root}test/fixtures/archive/${name}`);
    const cwd = tempDir({ 'download.bin': input });
    const quiet = {
      status: 0,
      stdout: '',
      stderr: expect.stringMatching(name.endsWith('zip') ? /^.*--name-encoding\n$/ : /^$/),
    };
    expect(await unpack(['download.*', '-C', 'a/b', '--strip', '1'], { cwd })).toMatchObject(quiet);
    expect(await unpack([], { cwd, input, env: { TMPDIR: cwd } })).toMatchObject(quiet);
    expect(contents(`${cwd}/a/b`)['a.txt']).toBe('first\n');
    expect(contents(`${cwd}/sample`)).toEqual(contents(`${cwd}/a/b`));
    expect(readdirSync(cwd).sort()).toEqual(['a', 'download.bin', 'sample']);
  },
);

test('--list and --dry-run print and write nothing', async () => {
  const cwd = tempDir();
  const input = tarOf(folder('d/'), file('d/f'), symlink('d/l', 'f'), hardlink('d/h', 'd/f'));
  const printed = async (...words) => (await unpack(words, { cwd, input })).stdout;
  expect(await printed('--list')).toBe('d/\nd/f\nd/l\nd/h\n');
  expect(await printed('-tv')).toBe(
    `drwxr-xr-x          0 2001-09-09 01:46 d/
-rw-r--r--          3 2001-09-09 01:46 d/f
lrw-r--r--          0 2001-09-09 01:46 d/l -> f
hrw-r--r--          0 2001-09-09 01:46 d/h link to d/f
`,
  );
  expect(JSON.parse((await printed('--list', '--json')).split('\n')[2])).toEqual({
    path: 'd/l',
    type: 'symlink',
    size: 0,
    mode: '0644',
    modified: '2001-09-09T01:46:40+00:00',
    uid: 0,
    gid: 0,
    target: 'f',
  });
  expect(await printed('--dry-run', '--strip', '1', '-C', 'out')).toBe('f\nl\nh\n');
  expect(readdirSync(cwd)).toEqual([]);
});

test('lists what it refused, unpacks the rest and ends with status 1', async () => {
  const cwd = tempDir();
  const input = tarOf(file('../up'), symlink('l', '..'), file('l/through'), file('good'));
  const { status, stderr } = await unpack(['-C', 'out'], { cwd, input });
  expect(stderr).toBe(`sundry: refused '../up': its path holds '..'
sundry: refused 'l/through': 'l' is a symbolic link, which is never followed
`);
  expect(status).toBe(1);
  expect(contents(cwd)).toEqual({ out: 'folder', 'out/good': 'new', 'out/l': '-> ..' });

  const strict = await unpack(['-C', 'strict', '--safe-links', '--json'], { cwd, input });
  expect(
    strict.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).error.code),
  ).toEqual(Array(2).fill('ERR_REFUSED_ENTRY'));
  expect(contents(`${cwd}/strict`)).toEqual({ good: 'new', l: 'folder', 'l/through': 'new' });
});

test('a cut archive is an error, also to list', async () => {
  const cwd = tempDir({ 'a.tar': tarOf(file('f'), file('g')).subarray(0, 1030) });
  const stderr = "sundry: 'a.tar' is cut short\n";
  expect(await unpack(['a.tar'], { cwd })).toMatchObject({ status: 1, stderr });
  expect(await unpack(['a.tar', '--list'], { cwd })).toMatchObject({ status: 1, stdout: 'f\n', stderr });
  expect(readdirSync(cwd)).toEqual(['a.tar']);
});

test('members are chosen by globs and by !, and one that is missing gives status 1', async () => {
  const cwd = tempDir({ 'd/kept': 'old' });
  const input = tarOf(file('d/a', 'A'), file('d/b'), file('d/kept'), file('e'));
  expect(await unpack(['-n', '-', 'd/*', '!d/b', 'gone'], { cwd, input })).toMatchObject({
    status: 1,
    stderr: "sundry: 'gone' is not in the archive\n",
  });
  expect(contents(cwd)).toEqual({ d: 'folder', 'd/a': 'A', 'd/kept': 'old' });
  expect(await unpack(['-Ov', '-', 'd/a'], { cwd, input })).toMatchObject({
    status: 0,
    stdout: 'A',
    stderr: 'd/a\n',
  });
});

test("tar's spelling gets a hint", async () => {
  expect(await unpack(['-xzf', 'a.tgz'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("'sundry tar …'"),
  });
});

test('a limit names the flag that raises it', async () => {
  const options = { cwd: tempDir(), input: tarOf(file('a', noise(2000)), file('b')) };
  expect(await unpack(['--max-size', '1k'], options)).toMatchObject({
    status: 1,
    stderr:
      'sundry: the archive: over the limit on the unpacked size of an archive (1 KiB)\nhint: raise it with --max-size\n',
  });
  expect((await unpack(['--max-entries', '1'], options)).stderr).toContain('raise it with --max-entries');
  expect((await unpack(['--max-size', '2k', '--max-entries', '2'], options)).status).toBe(0);
});

test.for([[['a.tar', '-tO']], [['*.tar']], [['a.tar', '--strip', '-1']], [['a.tar', '-C', '']]])(
  '%j is a usage error',
  async ([words]) => {
    const cwd = tempDir({ 'a.tar': tarOf(file('f')), 'b.tar': '' });
    expect((await unpack(words, { cwd })).status).toBe(2);
    expect(readdirSync(cwd)).toHaveLength(2);
  },
);

test('on a terminal, names are escaped and long work shows progress', async (context) => {
  needPeers(context, 'script');
  const cwd = tempDir({ 'a.tar': tarOf(file('\x1b[2J')) });
  const script =
    'sundry fs unpack -t a.tar; (cat a.tar; until test -e seen; do sleep 0.05; done) | sundry fs unpack -C out';
  const terminal = startOnTerminal(script, { cwd });
  await terminal.waitFor(/Unpacking: /);
  await shell('touch seen', { cwd });
  expect(await terminal.done).toMatchObject({ status: 0, stdout: expect.stringContaining('\\x1b[2J') });
});

describe('existing files stay whole', () => {
  const archive = gzipSync(tarOf(file('first'), file('d/large', noise(3e6))));
  const before = { d: 'folder', 'd/large': 'old', first: 'old' };
  const setUp = () => tempDir({ first: 'old', 'd/large': 'old' });

  test.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGKILL', null],
  ])('after %s in the middle of a file', async ([signal, status]) => {
    const cwd = setUp();
    const { child, done } = startSundry(['fs', 'unpack'], { cwd });
    child.stdin.write(archive.subarray(0, 2e6));
    await until(
      () => readdirSync(cwd, { recursive: true }).some((path) => /^\.sundry.*large$/.test(path)),
      'the staged file',
    );
    child.kill(signal);
    expect(await done).toMatchObject({ status, stderr: '' });
    const left = Object.entries(contents(cwd)).filter(
      ([path]) => signal !== 'SIGKILL' || !path.startsWith('.sundry-'),
    );
    expect(Object.fromEntries(left)).toEqual(before);
  });

  test('after a write that fails', async () => {
    const cwd = setUp();
    const result = await shell('ulimit -f 2000; sundry fs unpack', { cwd, input: archive });
    expect(result).toMatchObject({ status: 1, stderr: "sundry: cannot write './d/large': file too large\n" });
    expect(contents(cwd)).toEqual(before);
  });

  test('after damage, without waiting for a writer that goes on', async () => {
    const cwd = setUp();
    const { child, done } = startSundry(['fs', 'unpack'], { cwd });
    child.stdin.write(gzipSync(tarOf(file('first'), file('second')).fill(1, 1024, 1030), { level: 0 }));
    expect((await done).status).toBe(1);
    expect(contents(cwd)).toEqual(before);
  });
});

describe('for a user who is not root', () => {
  /** Root becomes another user in a namespace of its own, where it owns its files and has no privileges. */
  async function asUser(context, script, options) {
    if (!isRoot) return shell(script, options);
    const become = ['--map-user=1000', '--map-group=1000'];
    needPeers(context, 'unshare');
    if ((await run('unshare', [...become, 'true'])).status !== 0)
      context.skip('user namespaces are not allowed here');
    return run(
      'unshare',
      [...become, 'bash', '-c', `sundry() { "${process.execPath}" "${bin}" "$@"; }; ${script}`],
      options,
    );
  }

  test('the umask applies, and read-only folders are filled', async (context) => {
    const cwd = tempDir();
    const input = tarOf(
      { ...folder('d'), mode: 0o555 },
      { ...file('d/e/f'), mode: 0o666 },
      { ...folder('d/e'), mode: 0o500 },
    );
    expect(await asUser(context, 'umask 027; sundry fs unpack', { cwd, input })).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(snapshot(cwd, ['mode'])).toEqual({ d: '550', 'd/e': '500', 'd/e/f': '640' });
  });

  test('a folder that cannot be written to fails before anything changes', async (context) => {
    const cwd = tempDir({ first: 'old', 'd/f': 'old' });
    const result = await asUser(context, 'chmod 555 d; sundry fs unpack', {
      cwd,
      input: tarOf(file('first'), file('d/f')),
    });
    expect(result).toMatchObject({ status: 1, stderr: "sundry: cannot write './d/f': permission denied\n" });
    expect(contents(cwd)).toEqual({ d: 'folder', 'd/f': 'old', first: 'old' });
  });

  test('only the folders that take entries need to be writable', async (context) => {
    const cwd = tempDir({ 'home/f': 'old' });
    const options = { cwd, input: tarOf(folder('home'), file('home/f')), env: { TMPDIR: tempDir() } };
    expect(await asUser(context, 'chmod 555 .; sundry fs unpack', options)).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(contents(cwd)).toEqual({ home: 'folder', 'home/f': 'new' });
  });

  test('pack names each file and folder that it cannot read', async (context) => {
    const cwd = tempDir({ 'd/a': 'a', 'd/b/c': '' });
    expect(await asUser(context, 'chmod 0 d/*; sundry fs pack d -o a.tar', { cwd })).toMatchObject({
      status: 1,
      stderr: "sundry: cannot pack 'd/a': permission denied\nsundry: cannot list 'd/b': permission denied\n",
    });
    expect(readdirSync(cwd)).toEqual(['d']);
  });
});

test('crosses into a file system that is mounted inside the folder', async (context) => {
  needPeers(context, 'unshare');
  const cwd = tempDir({ 'out/mount/hidden': '' });
  const inNamespace = (script, input) =>
    run(
      'unshare',
      ['-rm', 'sh', '-ec', `mount -t tmpfs -o size=1m none out/mount; ${script}`, process.execPath, bin],
      {
        cwd,
        input,
      },
    );
  if ((await inNamespace('true')).status !== 0) context.skip('mount namespaces are not allowed here');
  const input = tarOf(
    file('mount/f'),
    { ...folder('mount/d'), mode: 0o750 },
    { ...file('mount/d/g'), mode: 0o600 },
    symlink('mount/l', 'f'),
    { path: 'mount/p', flag: '6' },
    hardlink('mount/h', 'mount/f'),
    hardlink('across', 'mount/f'),
    { path: 'mount/s', pax: { 'GNU.sparse.size': 2 ** 22, 'GNU.sparse.map': '0,0' } },
  );
  const script = 'echo old > out/mount/f; "$0" "$1" fs unpack -C out; cp -a out/mount copy';
  const tooLarge =
    'echo old > out/mount/f; "$0" "$1" fs unpack -C out || { ls -A out out/mount; cat out/mount/f; }';
  expect(
    await inNamespace(tooLarge, tarOf(file('top'), file('mount/f'), file('mount/g', noise(2e6)))),
  ).toMatchObject({
    stdout: 'out:\nmount\n\nout/mount:\nf\nold\n',
    stderr: expect.stringContaining('no space left'),
  });
  expect(await inNamespace(script, input)).toMatchObject({ status: 0, stderr: '' });
  expect(contents(`${cwd}/copy`)).toEqual({
    d: 'folder',
    'd/g': 'new',
    f: 'new',
    h: 'new',
    l: '-> f',
    p: 'special',
    s: expect.any(String),
  });
  expect(snapshot(`${cwd}/copy`, ['first']).h).toBe('f');
  expect(contents(`${cwd}/out`).across).toBe('new');
  expect(snapshot(`${cwd}/copy`, ['mode', 'time'])).toMatchObject({
    d: { mode: '750', time: 1e9 },
    'd/g': { mode: '600', time: 1e9 },
  });
  expect(statSync(`${cwd}/copy/p`).isFIFO()).toBe(true);
});

test('crosses into a second mount of the same file system', async (context) => {
  needPeers(context, 'unshare');
  const cwd = tempDir({ 'out/mount/hidden': '', 'real/f': 'old' });
  const script = 'mount --bind real out/mount || exit 77; "$0" "$1" fs unpack -C out';
  if ((await run('unshare', ['-rm', 'true'])).status !== 0)
    context.skip('mount namespaces are not allowed here');
  const input = tarOf(file('top'), file('mount/f'), file('mount/d/g'));
  const result = await run('unshare', ['-rm', 'sh', '-c', script, process.execPath, bin], { cwd, input });
  if (result.status === 77) context.skip('mounting is not allowed here');
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(contents(`${cwd}/real`)).toEqual({ d: 'folder', 'd/g': 'new', f: 'new' });
});

test('a disk that is too full for a FIFO changes nothing', async (context) => {
  needPeers(context, 'unshare');
  const cwd = tempDir({ 'out/hidden': '' });
  // Five inodes: the folder, the old file, two for the stage, and the new file.
  const script = `mount -t tmpfs -o nr_inodes=5 none out || exit 77
    echo old > out/f; "$0" "$1" fs unpack -C out; echo $?; ls -A out; cat out/f`;
  if ((await run('unshare', ['-rm', 'true'])).status !== 0)
    context.skip('mount namespaces are not allowed here');
  const input = tarOf(file('f'), { path: 'p', flag: '6' });
  const result = await run('unshare', ['-rm', 'sh', '-c', script, process.execPath, bin], { cwd, input });
  if (result.status === 77) context.skip('mounting is not allowed here');
  expect(result).toMatchObject({
    stdout: '1\nf\nold\n',
    stderr: expect.stringMatching(/FIFO.*no space left/),
  });
});
