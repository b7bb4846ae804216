import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { contents, list, listPaths, noise, sh } from '../../lib/archive/support.js';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { shell, startOnTerminal, startSundry, sundry, until } from '../../support/process.js';

const sample = () => tempDir({ 'd/a.txt': 'a', 'd/b.log': 'b' });

test('writes to stdout by default, gzipped with -z, with -v on stderr', async (context) => {
  needPeers(context, 'tar');
  const result = await shell("sundry fs pack -zv d --exclude '*.log' | tar tzf -", { cwd: sample() });
  expect(result).toMatchObject({ status: 0, stdout: 'd/\nd/a.txt\n', stderr: 'd/\nd/a.txt\n' });
});

test('-C applies to paths and globs, and not to the output', async () => {
  const cwd = sample();
  expect(await sundry(['fs', 'pack', '-C', 'd', '*.txt', '-o', 'out.tgz'], { cwd })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
  expect(await listPaths(`${cwd}/out.tgz`)).toEqual(['a.txt']);
  expect((await sundry(['fs', 'pack', '-C', 'gone', '*'], { cwd })).stderr).toBe(
    "sundry: cannot pack from 'gone': no such file or directory\n",
  );
});

test('! takes paths out, also from inside a folder', async () => {
  const { bytes } = await sundry(['fs', 'pack', '-C', sample(), 'd', '!d/*.log', '--format', 'tar.zst']);
  expect(await listPaths(bytes)).toEqual(['d/', 'd/a.txt']);
});

test('a file that is rewritten meanwhile is named, the archive is finished, and the status is 1', async () => {
  const cwd = tempDir();
  sh('truncate -s 9M f; touch -d 2001-01-01 f', cwd);
  const { status, stderr } = await shell(
    'sundry fs pack f | { dd bs=1 count=1 status=none; echo x 1<> f; cat; } > a.tar',
    { cwd },
  );
  expect([status, stderr]).toEqual([1, "sundry: 'f' changed while it was read\n"]);
  expect(await listPaths(`${cwd}/a.tar`)).toEqual(['f']);
});

test('a glob that covers a file twice stores it once', async () => {
  const cwd = tempDir({ 'd/e/f': '' });
  expect(await listPaths((await sundry(['fs', 'pack', 'd/**'], { cwd })).bytes)).toEqual(['d/e/', 'd/e/f']);
});

test('a name that is not UTF-8 goes through as its bytes', async () => {
  const cwd = tempDir();
  const script = `echo > $'x\\xf6lx'; sundry fs pack $'x\\xf6lx' | sundry fs unpack -vC out`;
  expect((await shell(script, { cwd })).bytes.toString('hex')).toBe('78f66c780a');
  expect(contents(`${cwd}/out`)).toEqual({ 'x\udcf6lx': '\n' });
});

test('--dry-run and --json print the entries', async () => {
  const cwd = sample();
  expect((await sundry(['fs', 'pack', 'd', '--dry-run', '-o', 'a.tar'], { cwd })).stdout).toBe(
    'd/\nd/a.txt\nd/b.log\n',
  );
  expect(readdirSync(cwd)).toEqual(['d']);
  const env = { SOURCE_DATE_EPOCH: '86400' };
  const { stdout } = await sundry(['fs', 'pack', 'd/a.txt', '--reproducible', '--json', '-o', 'a.tar'], {
    cwd,
    env,
  });
  expect(JSON.parse(stdout)).toEqual({
    path: 'd/a.txt',
    type: 'file',
    size: 1,
    mode: '0644',
    modified: '1970-01-02T00:00:00+00:00',
    uid: 0,
    gid: 0,
    target: null,
  });
  expect(await list(`${cwd}/a.tar`)).toMatchObject([{ modified: new Date('1970-01-02') }]);
});

test('the bytes do not depend on the number of threads', async () => {
  const cwd = tempDir({ f: Buffer.alloc(9e6, noise(30_000)) });
  const packWith = async (threads) =>
    (await sundry(['fs', 'pack', '-z', '--reproducible', 'f'], { cwd, env: { UV_THREADPOOL_SIZE: threads } }))
      .bytes;
  const one = await packWith('1');
  expect(await list(one)).toMatchObject([{ size: 9e6 }]);
  expect(one.equals(await packWith('8'))).toBe(true);
});

test('a file that stdout goes to is kept out', async () => {
  const cwd = sample();
  const result = await shell('sundry fs pack d > d/a.tar', { cwd });
  expect(result).toMatchObject({
    status: 0,
    stderr: "sundry: warning: left out 'd/a.tar': it is the archive itself\n",
  });
  expect(await listPaths(`${cwd}/d/a.tar`)).toEqual(['d/', 'd/a.txt', 'd/b.log']);
});

test('names each path that is missing, and keeps the old archive', async () => {
  const cwd = tempDir({ f: '', 'a.tar': 'old' });
  const { status, stderr } = await sundry(['fs', 'pack', 'x', 'f', 'y*', '-o', 'a.tar'], { cwd });
  expect(stderr).toBe(
    "sundry: cannot pack 'x': no such file or directory\nsundry: cannot pack 'y*': no such file or directory\n",
  );
  expect(status).toBe(1);
  expect(contents(cwd)).toEqual({ f: '', 'a.tar': 'old' });
});

test.for([
  'sundry fs pack',
  'sundry fs pack d -o a.7z',
  'sundry fs pack d -z --level 10',
  'sundry fs pack d -z -o a.zip',
  'sundry fs pack d --modified 2023-02-30T00:00Z',
  'sundry fs pack d/a.txt -o d/a.txt',
  'SOURCE_DATE_EPOCH=today sundry fs pack d --reproducible',
])('%s is a usage error', async (script) => {
  expect(await shell(script, { cwd: sample() })).toMatchObject({ status: 2, stdout: '' });
});

test('refuses to write to a terminal', async (context) => {
  needPeers(context, 'script');
  const result = await startOnTerminal('sundry fs pack d', { cwd: sample() }).done;
  expect(result).toMatchObject({ status: 2, stdout: expect.stringContaining('not written to a terminal') });
});

test('shows progress on a terminal', async (context) => {
  needPeers(context, 'script');
  const cwd = tempDir();
  sh('truncate -s 1T large', cwd);
  const terminal = startOnTerminal('sundry fs pack -z large -o /dev/null', { cwd });
  expect(await terminal.waitFor(/Packing: 1 files?, [\d.]+ [MG]iB/)).toBeTruthy();
  terminal.child.stdin.write('\x03');
  await terminal.done;
});

test('ends silently when the reader has gone', async () => {
  const cwd = tempDir({ f: noise(9e6) });
  expect(await shell('sundry fs pack -z f | head -c 1 > /dev/null', { cwd })).toMatchObject({
    status: 141,
    stderr: '',
  });
});

test('a failing write keeps the old archive', async () => {
  const cwd = tempDir({ f: noise(9e6), 'a.tgz': 'old' });
  const result = await shell('ulimit -f 2000; sundry fs pack f -o a.tgz', { cwd });
  expect(result).toMatchObject({ status: 1, stderr: "sundry: cannot write 'a.tgz': file too large\n" });
  expect(contents(cwd)).toEqual({ f: expect.any(String), 'a.tgz': 'old' });
});

test('SIGINT keeps the old archive and leaves nothing behind', async () => {
  const cwd = tempDir({ 'a.tgz': 'old' });
  sh('truncate -s 1T large', cwd);
  const { child, done } = startSundry(['fs', 'pack', 'large', '-o', 'a.tgz'], { cwd });
  await until(() => readdirSync(cwd).length === 3, 'the temporary file');
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 130, stderr: '' });
  expect(readdirSync(cwd).sort()).toEqual(['a.tgz', 'large']);
  expect(readFileSync(`${cwd}/a.tgz`, 'utf8')).toBe('old');
});
