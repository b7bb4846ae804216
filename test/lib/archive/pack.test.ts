import {
  appendFileSync,
  linkSync,
  readdirSync,
  readFileSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { PassThrough } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { pack, unpack } from '../../../src/lib/archive/index.js';
import { TaskErrors } from '../../../src/lib/errors/index.js';
import { tempDir } from '../../support/files.js';
import { buildTree, list, listPaths, noise, packToBytes, randomTree, sh, snapshot } from './support.js';

const pathsOf = async (paths, options) => listPaths(await packToBytes(paths, options));

describe('names', () => {
  test.for([
    [['.'], ['./', './a', './d/', './d/f']],
    [
      ['d/', './a'],
      ['d/', 'd/f', './a'],
    ],
    [['d//./f'], ['d/f']],
    [
      ['../in/a', 'd/../a'],
      ['in/a', 'a'],
    ],
    [
      ['d/f', 'd', './d', 'd/f'],
      ['d/f', 'd/'],
    ],
  ])('%j is stored as %j', async ([operands, stored]) => {
    const cwd = `${tempDir({ 'in/a': '', 'in/d/f': '' })}/in`;
    expect(await pathsOf(operands, { cwd })).toEqual(stored);
  });

  test('an absolute path loses its root', async () => {
    const dir = tempDir({ f: '' });
    expect(await pathsOf(`${dir}/f`, { cwd: dir })).toEqual([`${dir.slice(1)}/f`]);
  });

  test('two files cannot have one name', async () => {
    const dir = tempDir({ f: '', 'in/f': '' });
    await expect(packToBytes(['f', '../f'], { cwd: `${dir}/in` })).rejects.toThrow(
      /already has the name 'f'/,
    );
  });
});

test.for([
  ['*.log', ['p/a.log', 'p/build/.b.log']],
  ['build', ['p/build/', 'p/build/.b.log', 'p/src/build']],
  ['build/', ['p/build/', 'p/build/.b.log']],
  ['src/build', ['p/src/build']],
  ['./build', ['p/build/', 'p/build/.b.log']],
  ['./p/a.log', ['p/a.log']],
  ['in', []],
])('exclude %s leaves out %j', async ([glob, left]) => {
  const cwd = `${tempDir({ 'in/p/a.log': '', 'in/p/build/.b.log': '', 'in/p/src/build': '' })}/in`;
  const kept = await pathsOf('p', { cwd, exclude: [glob] });
  expect((await pathsOf('p', { cwd })).filter((path) => !kept.includes(path))).toEqual(left);
});

test('exclude covers an operand inside an excluded folder, but never the . that it starts with', async () => {
  const cwd = tempDir({ 'p/.git/f': '', 'p/kept': '' });
  expect(await pathsOf(['./p/.git/f', './p/kept'], { cwd, exclude: ['.*'] })).toEqual(['./p/kept']);
  expect(await pathsOf('.', { cwd, exclude: ['.*'] })).toEqual(['./', './p/', './p/kept']);
});

test.for([
  [{ recursive: false }, ['p/']],
  [{ flatten: true }, ['f', 'l']],
  [{ follow: true }, ['p/', 'p/d/', 'p/d/f', 'p/l/', 'p/l/f']],
  [{ exclude: [/d\/$/] }, ['p/', 'p/l']],
  [{ skip: (path) => path.endsWith('/p/d') }, ['p/', 'p/l']],
])('%o stores %j', async ([options, paths]) => {
  const cwd = tempDir({ 'p/d/f': '' });
  sh('ln -s d p/l', cwd);
  expect(await pathsOf('p', { cwd, ...options })).toEqual(paths);
});

test('a link that is followed may not lead to a folder above it, nor may flattened names clash', async () => {
  const cwd = tempDir({ 'p/d/f': '', 'p/f': '' });
  sh('ln -s .. p/d/up', cwd);
  await expect(pathsOf('p', { cwd, follow: true })).rejects.toMatchObject({ code: 'ELOOP' });
  await expect(pathsOf('p', { cwd, flatten: true })).rejects.toThrow("already has the name 'f'");
});

test.for(['a.tar', 'a.tgz', 'a.tar.zst', 'a.zip'])('seeded random trees go round through %s', (name) =>
  fc.assert(
    fc.asyncProperty(randomTree, async (steps) => {
      const dir = tempDir();
      buildTree(`${dir}/in/t`, steps);
      await pack('t', `${dir}/${name}`, { cwd: `${dir}/in` });
      await unpack(`${dir}/${name}`, `${dir}/out`, { preserve: true, onWarning() {} });
      const fields = ['content', 'mode', 'time', ...(name === 'a.zip' ? [] : ['first'])];
      expect(snapshot(`${dir}/out`, fields)).toEqual(snapshot(`${dir}/in`, fields));
    }),
    { numRuns: 4, endOnFailure: true },
  ),
);

describe('reproducible', () => {
  test.for(['tar', 'zip'])('in a %s, `executable` stands in for the bit', async (format) => {
    const options = { cwd: tempDir({ 'bin/tool': '', data: '' }), format, reproducible: true };
    const claimed = await packToBytes('.', { ...options, executable: ['bin/*'] });
    sh('chmod +x bin/tool', options.cwd);
    expect(await packToBytes('.', options)).toEqual(claimed);
  });

  test('times, the umask, hard links and the order of operands do not show', () =>
    fc.assert(
      fc.asyncProperty(randomTree, fc.boolean(), async (steps, gzip) => {
        const dir = tempDir({ 'one/z': 'z' });
        buildTree(`${dir}/one/t`, steps);
        sh('umask 077; cp -R one two', dir);
        const one = await packToBytes(['t', 'z'], { cwd: `${dir}/one`, reproducible: true, gzip });
        const two = await packToBytes(['z', 't'], { cwd: `${dir}/two`, reproducible: true, gzip });
        expect(one.equals(two)).toBe(true);
      }),
      { numRuns: 8 },
    ));

  test('the executable bit is kept, and the time can be chosen', async () => {
    const cwd = tempDir({ data: '', tool: '' });
    sh('chmod 600 data; chmod 700 tool', cwd);
    const modified = new Date('2020-02-03T04:05:06Z');
    expect(await list(await packToBytes(['data', 'tool'], { cwd, reproducible: true, modified }))).toEqual([
      { path: 'data', type: 'file', size: 0, mode: 0o644, uid: 0, gid: 0, modified },
      { path: 'tool', type: 'file', size: 0, mode: 0o755, uid: 0, gid: 0, modified },
    ]);
  });
});

test('a FIFO and a device are stored without being read, and a socket is left out with a warning', async () => {
  const cwd = tempDir();
  sh('mkfifo fifo', cwd);
  const server = createServer();
  onTestFinished(() => void server.close());
  await new Promise((resolve) => server.listen(`${cwd}/socket`, resolve));
  const warnings = [];
  const bytes = await packToBytes(['fifo', 'socket', '/dev/null'], {
    cwd,
    onWarning: (message) => warnings.push(message),
  });
  expect(await list(bytes)).toMatchObject([{ type: 'fifo' }, { path: 'dev/null', type: 'character-device' }]);
  expect([329, 337].map((at) => parseInt(bytes.toString('latin1', 512 + at, 520 + at), 8))).toEqual([1, 3]);
  expect(warnings).toEqual([`left out '${cwd}/socket': it is a socket`]);
});

describe('the output', () => {
  test.for([
    ['a.tar', {}, false],
    ['a.TGZ', {}, true],
    ['a.tar.gz', {}, true],
    ['a', { gzip: true }, true],
    ['a.gz', { gzip: false }, false],
  ])('%s with %j is gzipped: %s', async ([name, options, gzipped]) => {
    const cwd = tempDir({ f: 'text' });
    expect(await pack('f', `${cwd}/${name}`, { cwd, ...options })).toEqual({ entries: 1, bytes: 4 });
    const bytes = readFileSync(`${cwd}/${name}`);
    expect(gzipped ? gunzipSync(bytes) : bytes).toEqual(await packToBytes('f', { cwd }));
  });

  test.for([
    ['a.zip', {}, '504b'],
    ['a.tzst', {}, '28b5'],
    ['a.jar', { format: 'zip' }, '504b'],
    ['a.xz', { format: 'tar.gz' }, '1f8b'],
  ])('%s with %j starts with %s', async ([name, options, start]) => {
    const cwd = tempDir({ f: '' });
    await pack('f', `${cwd}/${name}`, { cwd, ...options });
    expect(readFileSync(`${cwd}/${name}`).toString('hex', 0, 2)).toBe(start);
  });

  test('level sets how hard gzip works', async () => {
    const cwd = tempDir({ f: 'text '.repeat(9000) });
    expect((await packToBytes('f', { cwd, gzip: true, level: 0 })).length).toBeGreaterThan(45_000);
    expect((await packToBytes('f', { cwd, gzip: true, level: 9 })).length).toBeLessThan(500);
    await expect(packToBytes('f', { cwd, level: 10 })).rejects.toMatchObject({ argument: 'level' });
  });

  test('is kept out of itself, and refused as an operand', async () => {
    const cwd = tempDir({ f: '' });
    const warnings = [];
    for (let round = 0; round < 2; round++) {
      await pack('.', `${cwd}/a.tar`, { cwd, onWarning: (message) => warnings.push(message) });
      expect(await listPaths(`${cwd}/a.tar`)).toEqual(['./', './f']);
    }
    expect(warnings).toEqual([expect.stringContaining('it is the archive itself')]);
    await expect(pack('a.tar', `${cwd}/a.tar`, { cwd })).rejects.toThrow(/is also an input/);
  });

  test.for(['a.7z', 'a.tar.xz', 'a.tbz2'])('may not be named %s', async (name) => {
    const cwd = tempDir({ f: '' });
    await expect(pack('f', `${cwd}/${name}`, { cwd })).rejects.toMatchObject({
      code: 'ERR_ILLEGAL_ARGUMENT',
    });
  });

  test('stays as it was when paths are missing, and each is named', async () => {
    const cwd = tempDir({ f: noise(3e6), 'a.tgz': 'old' });
    const error = await pack(['f', 'gone', '', 'lost'], `${cwd}/a.tgz`, { cwd }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TaskErrors);
    expect(error.errors.map(({ path }) => path)).toEqual([`${cwd}/gone`, '', `${cwd}/lost`]);
    await expect(pack('gone', `${cwd}/a.tgz`, { cwd })).rejects.toMatchObject({ code: 'ENOENT' });
    expect(readFileSync(`${cwd}/a.tgz`, 'utf8')).toBe('old');
    expect(readdirSync(cwd).sort()).toEqual(['a.tgz', 'f']);
  });

  test('is not made by a dry run', async () => {
    const cwd = tempDir({ 'd/f': 'text' });
    expect(await pack('d', `${cwd}/a.tar`, { cwd, dryRun: true })).toEqual({ entries: 2, bytes: 4 });
    expect(readdirSync(cwd)).toEqual(['d']);
  });
});

describe('while it runs', () => {
  const large = () => tempDir({ f: Buffer.alloc(40 * 2 ** 20) });

  test('a file that shrinks fails the archive', async () => {
    const cwd = large();
    const onProgress = ({ bytes }) => bytes > 0 && truncateSync(`${cwd}/f`, 10);
    await expect(pack('f', `${cwd}/a`, { cwd, onProgress })).rejects.toThrow(/shrank while it was read/);
    expect(readdirSync(cwd)).toEqual(['f']);
  });

  describe.for(['tar', 'zip'])('in a %s', (format) => {
    /** Packs a file, and changes it once its start has been read. */
    function packWhile(change, options) {
      const cwd = tempDir({ f: Buffer.alloc(3e6) });
      utimesSync(`${cwd}/f`, 1e9, 1e9);
      const changes = [change];
      const onProgress = ({ bytes }) => bytes > 0 && changes.pop()?.(`${cwd}/f`);
      return packToBytes('f', { cwd, format, onProgress, onWarning: expect.unreachable, ...options });
    }

    test('a file that grows is stored as far as it went, with a warning', async () => {
      const onWarning = vi.fn();
      const bytes = await packWhile((path) => appendFileSync(path, 'more'), { onWarning });
      expect(await list(bytes)).toMatchObject([{ size: 3e6 }]);
      expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('grew while it was read'));
    });

    test.for([10, 4e6])('a file whose first %i bytes are rewritten is named', async (length) => {
      const rewrite = (path) => writeFileSync(path, Buffer.alloc(length, 1), { flag: 'r+' });
      await expect(packWhile(rewrite)).rejects.toMatchObject({ code: 'ERR_FILE_CHANGED' });
      const onChanged = vi.fn();
      expect(await listPaths(await packWhile(rewrite, { onChanged }))).toEqual(['f']);
      expect(onChanged).toHaveBeenCalledOnce();
    });

    test('a new hard link is no change', async () => {
      expect(await listPaths(await packWhile((path) => linkSync(path, `${path}2`)))).toEqual(['f']);
    });
  });

  test.for([false, true])('a stalled sink holds up the reading until an abort (gzip: %s)', async (gzip) => {
    const controller = new AbortController();
    let read = 0;
    const write = () => new Promise(() => setTimeout(() => controller.abort(), 200));
    const options = {
      cwd: large(),
      gzip,
      signal: controller.signal,
      onProgress: ({ bytes }) => (read = bytes),
    };
    await expect(pack('f', { write }, options)).rejects.toMatchObject({ code: 'ERR_ABORTED' });
    expect(read).toBeLessThan(20 * 2 ** 20);
  });

  test('a sink may keep its chunks, and a Node stream will do', async () => {
    const cwd = tempDir({ large: noise(5 * 2 ** 20) });
    await pack('large', `${cwd}/a.tar`, { cwd });
    const [kept, stream] = [[], new PassThrough()];
    const streamed = stream.toArray();
    await pack('large', { write: async (chunk) => void kept.push(chunk) }, { cwd });
    await pack('large', stream, { cwd });
    stream.end();
    for (const chunks of [kept, await streamed])
      expect(Buffer.concat(chunks).equals(readFileSync(`${cwd}/a.tar`))).toBe(true);
  });

  test("a sink's failure is one of our errors", async () => {
    const write = () => Promise.reject(Object.assign(new Error('full'), { code: 'ENOSPC' }));
    await expect(pack('f', { write }, { cwd: large(), gzip: true })).rejects.toThrow(
      'cannot write the archive: no space left on device',
    );
  });
});
