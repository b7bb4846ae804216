import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CutGuard } from '../../../src/lib/archive/codecs/cut-guard.js';
import { compress, decompress, pack } from '../../../src/lib/archive/index.js';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { contents, list, noise, refusalsOf, sh, through } from './support.js';

const passes = (line, input) => spawnSync('sh', ['-c', `${line} >/dev/null`], { input }).status === 0;

/** All that a reader could be left with if the writer stopped between two writes. */
async function prefixesOf(produce) {
  const chunks = [];
  await produce({ write: async (chunk) => void chunks.push(chunk) });
  const whole = Buffer.concat(chunks);
  let length = 0;
  return { whole, prefixes: chunks.slice(0, -1).map((chunk) => whole.subarray(0, (length += chunk.length))) };
}

test.for([
  ['gzip', 'gzip -t', 3],
  ['zstd', 'zstd -t', 9],
  ['brotli', undefined, 1],
])('%s that stops between two writes is not whole', async ([format, check, mebibytes], context) => {
  if (check) needPeers(context, format);
  const data = Buffer.concat([noise(600_000), Buffer.alloc(mebibytes * 2 ** 20)]);
  const { whole, prefixes } = await prefixesOf((sink) => compress([data], sink, { format, level: 1 }));
  const undo = (bytes) => decompress([bytes], { write: async () => {} }, { format });
  expect(await undo(whole)).toMatchObject({ bytesWritten: data.length });
  expect(prefixes.length).toBeGreaterThan(0);
  for (const prefix of prefixes) {
    await expect(undo(prefix)).rejects.toMatchObject({ code: 'ERR_UNEXPECTED_EOF' });
    if (check) expect(passes(check, prefix)).toBe(false);
  }
});

test.for([
  ['tar', 'tar t'],
  ['tar.gz', 'tar tz'],
  ['tar.zst', 'tar t --zstd'],
  ['zip', 'bsdtar t'],
])('a %s that stops between two writes is not whole', async ([format, check], context) => {
  needPeers(context, 'tar', 'bsdtar', 'zstd');
  const cwd = tempDir();
  // With its header each is a quarter of a MiB, so the blocks end between entries.
  for (let index = 10; index < 28; index++) writeFileSync(`${cwd}/${index}`, noise(2 ** 18 - 512));
  const names = Array.from({ length: 18 }, (_, index) => `${index + 10}`);
  const { whole, prefixes } = await prefixesOf((sink) => pack(names, sink, { cwd, format, level: 1 }));
  expect(passes(check, whole)).toBe(true);
  expect(prefixes.length).toBeGreaterThan(0);
  for (const prefix of prefixes) {
    expect(passes(check, prefix), `${prefix.length} bytes`).toBe(false);
    await expect(list(prefix)).rejects.toMatchObject({ code: 'ERR_UNEXPECTED_EOF' });
  }
});

test('into a pipe, no write ends in a gap, and only a small one crosses any', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 9000 }), fc.integer({ min: 1, max: 2000 })), {
        maxLength: 30,
      }),
      fc.integer({ min: 100, max: 20_000 }),
      async (stretches, chunkSize) => {
        const writes = [];
        const guard = new CutGuard({ write: async (chunk) => void writes.push(Buffer.from(chunk)) });
        let end = 0;
        const gaps = stretches.map(([safe, unsafe]) => [(end += safe + 1), (end += unsafe - 1)]);
        for (const gap of gaps) guard.avoid(...gap);
        const data = noise(end + 1);
        for (let at = 0; at < data.length; at += chunkSize)
          await guard.write(data.subarray(at, at + chunkSize));
        await guard.finish();
        expect(Buffer.concat(writes).equals(data)).toBe(true);
        let at = 0;
        for (const { length } of writes) {
          const from = length > 4096 ? at + 1 : at + length;
          at += length;
          expect(gaps.filter(([first, last]) => first <= at && last >= from)).toEqual([]);
        }
      },
    ),
    { numRuns: 60 },
  ));

test.for([
  ['xz', '\0'],
  ['xz', '\n\n\n\n'],
  ['xz', 'a signature'],
  ['zstd', '\0\0\0\0'],
  ['zstd', 'a signature'],
])('stray bytes after %s are a failure, case %#', async ([tool, tail], context) => {
  needPeers(context, tool);
  const dir = tempDir();
  writeFileSync(`${dir}/in`, Buffer.concat([through(tool, 'text'), Buffer.from(tail)]));
  expect(passes(`${tool} -t`, readFileSync(`${dir}/in`))).toBe(false);
  await expect(decompress(`${dir}/in`, `${dir}/out`, { remove: true })).rejects.toMatchObject({
    code: 'ERR_BAD_FORMAT',
  });
  expect(Object.keys(contents(dir))).toEqual(['in']);
});

test.for(['gzip', 'bzip2'])(
  'a file of %s is removed only if nothing but zeros was left out',
  async (tool, context) => {
    needPeers(context, tool);
    const dir = tempDir();
    const undo = (...tail) => {
      writeFileSync(`${dir}/in`, Buffer.concat([through(tool, 'text'), ...tail]));
      return decompress(`${dir}/in`, `${dir}/out`, { remove: true, onWarning() {} });
    };
    for (const tail of [[Buffer.from('\n')], [Buffer.alloc(512), through(tool, 'more')]]) {
      await expect(undo(...tail)).rejects.toMatchObject({ code: 'ERR_TRAILING_BYTES' });
      expect([existsSync(`${dir}/in`), readFileSync(`${dir}/out`, 'utf8')]).toEqual([true, 'text']);
    }
    await undo(Buffer.alloc(512));
    expect(contents(dir)).toEqual({ out: 'text' });
  },
);

test("the zeros that fill bsdtar's last block are no stray bytes", async (context) => {
  needPeers(context, 'bsdtar');
  const dir = tempDir({ f: 'text' });
  for (const flag of ['--zstd', '-J'])
    expect(await list(sh(`bsdtar ${flag} -cf - f | cat`, dir))).toMatchObject([{ path: 'f' }]);
});

test('compressed zeros are a file, unless the name says that they are a tar', async () => {
  const dir = tempDir();
  const bytes = through('gzip', Buffer.alloc(10_240));
  mkdirSync(`${dir}/out`);
  for (const name of ['a.tgz', 'a.tar.gz', 'backup', undefined, 'blank.img.gz'])
    expect(await refusalsOf(bytes, `${dir}/out`, { name })).toEqual([]);
  expect(Object.keys(contents(`${dir}/out`))).toEqual(['blank.img']);
  expect(readFileSync(`${dir}/out/blank.img`)).toEqual(Buffer.alloc(10_240));
});
