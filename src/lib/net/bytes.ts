import { isUtf8 } from 'node:buffer';
import { DecodeError, IllegalArgumentError } from '../errors/index.js';

/** Bytes, or a string in which each character, from U+0000 to U+00FF, is one byte. */
export type Bytes = Uint8Array | string;

export function toBytes(data: Bytes): Uint8Array {
  if (data instanceof Uint8Array) return data;
  if (typeof data !== 'string') throw new IllegalArgumentError('the data is neither bytes nor a string');
  const wide = /[^\0-\xff]/u.exec(data);
  if (wide) {
    throw new IllegalArgumentError(
      `the character '${wide[0]}' at index ${wide.index} does not fit in a byte`,
      {
        hint: 'send text as UTF-8',
      },
    );
  }
  return Buffer.from(data, 'latin1');
}

export function encodeUtf8(text: string): Buffer {
  if (typeof text !== 'string' || !text.isWellFormed()) {
    throw new IllegalArgumentError('the text is not a string of whole characters');
  }
  return Buffer.from(text);
}

export function decodeUtf8(bytes: Buffer, action: string): string {
  if (!isUtf8(bytes)) throw new DecodeError(`${action}: the text is not UTF-8`);
  return bytes.toString();
}
