import { BadFormatError } from '../../errors/index.js';
import { type ByteSource, readTextChunks } from '../../io/index.js';
import { decodeBase64 } from '../bytes.js';

export const COLUMNS = 64;
const BYTES_PER_LINE = (COLUMNS / 4) * 3;

function toLines(bytes: Buffer): Buffer {
  const text = Buffer.from(bytes.toString('base64'), 'latin1');
  const lines = Buffer.allocUnsafe(text.length + Math.ceil(text.length / COLUMNS));
  // Lines are moved into place from the last, so that none is overwritten before it has moved.
  text.copy(lines);
  for (let line = Math.ceil(text.length / COLUMNS) - 1; line >= 0; line--) {
    const [from, to] = [line * COLUMNS, line * (COLUMNS + 1)];
    const length = Math.min(COLUMNS, text.length - from);
    lines.copyWithin(to, from, from + length);
    lines[to + length] = 0x0a;
  }
  return lines;
}

/** Base64 in lines of 64 characters. */
export async function* writeBase64(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  let held = Buffer.alloc(0);
  for await (const chunk of source) {
    const bytes = Buffer.concat([held, chunk]);
    const end = bytes.length - (bytes.length % BYTES_PER_LINE);
    held = bytes.subarray(end);
    if (end > 0) yield toLines(bytes.subarray(0, end));
  }
  if (held.length > 0) yield toLines(held);
}

/** Reads base64 as saved text, in lines of any length. */
export async function* readBase64(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  let held = '';
  let ended = false;
  for await (const chunk of readTextChunks(source)) {
    const text = held + chunk.replaceAll(/\s+/g, '');
    const end = text.length - (text.length % 4);
    held = text.slice(end);
    if (end === 0) continue;
    const bytes = !ended && decodeBase64(text.slice(0, end), true);
    if (!bytes) throw new BadFormatError('the base64 text is damaged');
    ended = text[end - 1] === '=';
    yield bytes;
  }
  if (held) throw new BadFormatError('the base64 text is cut short');
}
