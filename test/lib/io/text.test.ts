import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DecodeError, LimitError } from '../../../src/lib/errors/index.js';
import {
  decodeName,
  decodeText,
  encodeName,
  escapeControls,
  readLineBatches,
  splitLines,
} from '../../../src/lib/io/index.js';
import { savedForms } from '../../support/files.js';

async function linesOf(chunks) {
  const lines = [];
  for await (const batch of readLineBatches(chunks)) lines.push(...batch);
  return lines;
}

test.each(Object.entries(savedForms('one é\ntwo 😀\n')))(
  'text saved with %s reads the same, however it is cut',
  async (_, bytes) => {
    expect(splitLines(decodeText(bytes)).filter(Boolean)).toEqual(['one é', 'two 😀']);
    for (const size of [1, 2, 3, 5, 100]) {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      expect((await linesOf(chunks)).filter(Boolean)).toEqual(['one é', 'two 😀']);
    }
  },
);

test('a short first line flows before more input comes', async () => {
  async function* slow() {
    yield Buffer.from('1\n');
    throw new Error('read too far');
  }
  expect((await readLineBatches(slow()).next()).value).toEqual(['1']);
});

test('UTF-32 and cut UTF-16 are refused', () => {
  expect(() => decodeText(Buffer.from('fffe000061000000', 'hex'))).toThrow('UTF-32');
  expect(() => decodeText(Buffer.from('fffe610062', 'hex'))).toThrow(DecodeError);
});

test('an endless line is refused', async () => {
  function* endless() {
    for (;;) yield Buffer.alloc(2 ** 20, 'x');
  }
  await expect(linesOf(endless())).rejects.toThrow(LimitError);
});

test('any bytes survive as a name', () => {
  const pieces = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.string({ unit: 'binary', maxLength: 2 }).map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(fc.array(pieces), (parts) => {
      const bytes = Buffer.concat(parts);
      expect(encodeName(decodeName(bytes))).toEqual(bytes);
    }),
    { numRuns: 2000 },
  );
  expect(decodeName(Buffer.from('78f66c78', 'hex'))).toBe('x\udcf6lx');
});

test('control characters become visible and other text stays', () => {
  expect(escapeControls('a\n\x1b[2J\u009b\udcf6 é💀')).toBe('a\\n\\x1b[2J\\u009b\\xf6 é💀');
});
