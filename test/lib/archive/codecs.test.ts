import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readBits } from '../../../src/lib/archive/codecs/bzip2/bits.js';
import { compress, decompress } from '../../../src/lib/archive/index.js';
import { decompressStream } from '../../../src/lib/archive/internal.js';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { inChunks, noise, sh, through } from './support.js';

const MiB = 2 ** 20;
const text = (length) => Buffer.alloc(length, Array.from({ length: 9000 }, (_, i) => `${i * i} `).join(''));
const SMALL = Buffer.concat([text(900), noise(200)]);
/** Large enough, even when compressed, for threads to start. */
const LARGE = Buffer.concat([noise(300_000), text(3 * MiB), Buffer.alloc(2 * MiB), noise(200_000, 2)]);

async function undo(bytes, options, convert = decompress) {
  const chunks = [];
  const source = Buffer.isBuffer(bytes) ? [bytes] : bytes;
  await convert(source, { write: async (chunk) => void chunks.push(chunk) }, options);
  return Buffer.concat(chunks);
}
const expectSame = (actual, expected) => expect(Buffer.compare(actual, expected)).toBe(0);

describe.for(['gzip', 'bzip2', 'xz', 'zstd'])('%s', (tool) => {
  const streams = (context) => {
    needPeers(context, tool);
    return [through(tool, SMALL), through(tool, ''), through(tool, 'last')];
  };
  const joined = Buffer.concat([SMALL, Buffer.from('last')]);

  test('several streams read the same in any chunks', async (context) => {
    const whole = Buffer.concat(streams(context));
    for (const sizes of [[1], [7, 300], [2000]]) expectSame(await undo(inChunks(whole, sizes)), joined);
  });

  test('large data', async (context) => {
    needPeers(context, tool);
    const packed = through(`${tool} -1`, LARGE);
    expectSame(
      await undo(inChunks(Buffer.concat([packed, packed]), [65_536])),
      Buffer.concat([LARGE, LARGE]),
    );
  });

  test('a cut anywhere but between streams is an error', async (context) => {
    const [first, , last] = streams(context);
    const whole = Buffer.concat([first, last]);
    for (
      let length = 0;
      length < whole.length;
      length += length < 14 || Math.abs(length - first.length) < 14 ? 1 : 41
    )
      if (length !== first.length)
        await expect(undo(whole.subarray(0, length)), `${length} bytes`).rejects.toMatchObject({
          code: 'ERR_UNEXPECTED_EOF',
        });
  });

  test('changed bytes give the right data or a clear error', async (context) => {
    const whole = Buffer.concat(streams(context));
    const change = fc.tuple(fc.noBias(fc.nat(whole.length - 1)), fc.integer({ min: 1, max: 255 }));
    await fc.assert(
      fc.asyncProperty(change, async ([at, bits]) => {
        const bytes = Buffer.from(whole);
        bytes[at] ^= bits;
        const result = await undo(bytes, { onWarning: expect.unreachable }).catch((error) => error);
        if (Buffer.isBuffer(result)) expectSame(result, joined);
        else
          expect(result.code, result.message).toMatch(/^ERR_(BAD_FORMAT|UNEXPECTED_EOF|UNSUPPORTED|LIMIT)$/);
      }),
      { numRuns: 50 },
    );
  });

  test.for([
    ['\r\n', [`left out 2 bytes after the ${tool} data of the input`]],
    ['\0'.repeat(9000), []],
    ['a signature', [`left out 11 bytes after the ${tool} data of the input`]],
  ])('bytes after it, case %#', async ([tail, expected], context) => {
    const warnings = [];
    const bytes = Buffer.concat([streams(context)[0], Buffer.from(tail)]);
    if (tool === 'zstd' || (tool === 'xz' && expected.length > 0))
      return expect(undo(bytes)).rejects.toThrow(`other bytes follow the ${tool} data`);
    expectSame(await undo(bytes, { onWarning: (message) => warnings.push(message) }), SMALL);
    expect(warnings).toEqual(expected);
  });

  test('an abort ends the wait for a silent source', async (context) => {
    needPeers(context, tool);
    const controller = new AbortController();
    async function* source() {
      yield through(`${tool} -1`, noise(400_000)).subarray(0, -20);
      setImmediate(() => controller.abort());
      await new Promise(() => {});
    }
    await expect(undo(source(), { signal: controller.signal })).rejects.toMatchObject({
      code: 'ERR_ABORTED',
    });
  });
});

test('a gzip header may have every optional field', async () => {
  const plain = gzipSync('text');
  const fields = Buffer.from(`\x03\0abc${'name'.repeat(40)}\0comment\0`, 'latin1');
  const bytes = Buffer.concat([plain.subarray(0, 10), fields, plain.subarray(10)]);
  bytes[3] = 0x1c;
  expect(`${await undo(bytes)}`).toBe('text');
});

describe('xz', () => {
  /** Noise that is thick with what each filter takes for a call, at every alignment. */
  const code = (() => {
    const marks = [
      0xe8, 0xe8, 0xe9, 0, 0, 0xff, 0xeb, 0x48, 0x40, 0x7f, 0x94, 0x90, 0xf0, 0xf8, 0x16, 0x50, 1,
    ];
    const bytes = noise(200_000, 5).map((byte) => (byte < 200 ? marks[byte % marks.length] : byte));
    return Buffer.concat([bytes, Buffer.from([0xe8, 1, 2])]);
  })();

  test.for([
    ...['x86', 'powerpc', 'ia64', 'arm', 'armthumb', 'arm64', 'sparc', 'delta=dist=3'].map(
      (name) => `--${name}`,
    ),
    '--x86=start=4096 --delta=dist=256 --arm',
  ])('the filter %s, over several steps', async (filters, context) => {
    needPeers(context, 'xz');
    const data = Buffer.concat(Array(12).fill(code));
    expectSame(await undo(through(`xz ${filters} --lzma2=preset=0`, data)), data);
  });

  test.for(['none', 'crc32', 'crc64', 'sha256'])('the check %s, with many blocks', async (check, context) => {
    needPeers(context, 'xz');
    const packed = through(`xz -0 -T2 --block-size=700k --check=${check}`, LARGE);
    expectSame(await undo(Buffer.concat([packed, Buffer.alloc(8), packed])), Buffer.concat([LARGE, LARGE]));
    if (check === 'none') return;
    // Noise is stored as it is, so only the check can tell.
    packed[1000] ^= 1;
    await expect(undo(packed)).rejects.toThrow('fails its checksum');
  });

  test('a block that is missing shows in the index', async (context) => {
    needPeers(context, 'xz');
    const whole = through('xz --block-size=1000', Buffer.alloc(2000));
    const second = whole.indexOf(whole.subarray(12, 24), 13);
    await expect(undo(Buffer.concat([whole.subarray(0, 12), whole.subarray(second)]))).rejects.toThrow(
      'invalid xz',
    );
  });
});

describe('zstd', () => {
  test('skippable frames may stand anywhere, as pzstd writes them', async (context) => {
    needPeers(context, 'zstd');
    const skipped = Buffer.from('\x5e\x2a\x4d\x18\x03\0\0\0abc', 'latin1');
    expectSame(await undo(Buffer.concat([skipped, through('zstd --no-check', SMALL), skipped])), SMALL);
  });

  test.for([15, 16, 17, 40])('%i frames of which all but the first are small', async (count, context) => {
    needPeers(context, 'zstd');
    const first = noise(300_000);
    const small = through('zstd', SMALL);
    const packed = Buffer.concat([through('zstd', first), ...Array(count - 1).fill(small)]);
    expectSame(await undo(packed), Buffer.concat([first, ...Array(count - 1).fill(SMALL)]));
    await expect(undo(packed.subarray(0, -1))).rejects.toMatchObject({ code: 'ERR_UNEXPECTED_EOF' });
  });

  test('a dictionary is named as the cause', async (context) => {
    needPeers(context, 'zstd');
    const frame = Buffer.from('\x28\xb5\x2f\xfd\x21\x07\0\x01\0\0', 'latin1');
    await expect(undo(frame)).rejects.toThrow('compressed with a zstd dictionary');
  });
});

test.for(['zstd -1 --long=31', 'zstd -1 --long=27', 'xz --lzma2=dict=192M,mf=hc3,mode=fast'])(
  'the window of %s counts against the limit only as far as it is filled',
  async (line, context) => {
    needPeers(context, line.split(' ')[0]);
    const data = Buffer.concat([noise(300_000), Buffer.alloc(5 * MiB), noise(300_000)]);
    const packed = through(line, data);
    expectSame(await undo(packed), data);
    expectSame(await undo(packed, { maxWindow: 2 ** 30 }), data);
    await expect(undo(packed, { maxWindow: 4 * MiB })).rejects.toMatchObject({
      code: 'ERR_LIMIT',
      hint: 'raise it with --max-window',
    });
  },
);

describe('bzip2', () => {
  test('a block may give fifty times its size', async (context) => {
    needPeers(context, 'bzip2');
    const zeros = Buffer.alloc(12 * MiB);
    expectSame(await undo(through('bzip2', zeros)), zeros);
  });

  test("a block's mark may stand inside a block", async (context) => {
    needPeers(context, 'bzip2');
    // A block lists the bytes that it uses as bits: first which groups of 16, then which in each group.
    const bitsOf = (word) => [...Array(16).keys()].filter((bit) => word & (0x8000 >> bit));
    const [groups, ...words] = [0x3141, 0x5926, 0x5359];
    const used = bitsOf(groups).flatMap((group, i) => bitsOf(words[i] ?? 1).map((bit) => 16 * group + bit));
    const packed = through('bzip2', Buffer.from(used));
    expect(readBits(packed, 137, 48)).toBe(0x314159265359);
    expectSame(await undo(packed), Buffer.from(used));
  });
});

describe.for([
  ['gzip', 9],
  ['zstd', 19],
  ['brotli', 11],
])('our %s', ([format, strongest]) => {
  test.for([0, 4 * MiB, 9 * MiB + 1])(
    'of %i bytes opens in its own tool and in ours',
    async (size, context) => {
      needPeers(context, format);
      const data = Buffer.alloc(size, LARGE);
      const packed = await undo(data, { format, level: 1 }, compress);
      expectSame(through(`${format} -dc`, packed), data);
      expectSame(await undo(packed, { format }), data);
      await expect(undo(packed.subarray(0, -1), { format })).rejects.toThrow(/cut short|empty/);
    },
  );

  test('is smaller at a higher level, and knows its highest', async () => {
    const sizeAt = async (level) => (await undo(text(60_000), { format, level }, compress)).length;
    expect(await sizeAt(strongest)).toBeLessThan(await sizeAt(1));
    await expect(sizeAt(strongest + 1)).rejects.toMatchObject({ argument: 'level' });
  });
});

test('our zstd has a checksum', async (context) => {
  needPeers(context, 'zstd');
  const dir = tempDir({ f: noise(5000) });
  expect(await compress(`${dir}/f`, `${dir}/f.zst`)).toEqual({ bytesRead: 5000, bytesWritten: 5014 });
  expect(`${sh('zstd -l f.zst', dir)}`).toContain('XXH64');
  const bytes = readFileSync(`${dir}/f.zst`);
  bytes[1000] ^= 1;
  await expect(undo(bytes)).rejects.toThrow('fails its checksum');
});

describe('a slow stream', () => {
  const firstChunkOf = async (start) => {
    async function* source() {
      yield start;
      await new Promise(() => {});
    }
    return `${Buffer.from((await decompressStream(source()).next()).value)}`;
  };

  test('that is not compressed passes at once', async () => {
    expect(await firstChunkOf(Buffer.from('a'))).toBe('a');
  });

  test.for(['gzip', 'zstd', 'xz'])('of %s gives what has come', async (tool, context) => {
    needPeers(context, tool);
    expect(await firstChunkOf(through(tool, 'a line'))).toBe('a line');
  });
});
