import { BadFormatError, IllegalArgumentError } from '../errors/index.js';
import { asBuffer, encodeName } from '../io/index.js';
import { nodeCrypto } from './node.js';

/** What the library takes as data. A string stands for its UTF-8. */
export type Bytes = Uint8Array | string;

export function toBuffer(data: Bytes): Buffer {
  if (typeof data === 'string') return encodeName(data);
  if (data instanceof Uint8Array) return asBuffer(data);
  throw new IllegalArgumentError('data must be a string or a Uint8Array');
}

/** Reads base64 in its one canonical spelling, with or without padding. Node's own reader skips any junk. */
export function decodeBase64(text: string, padded: boolean): Buffer | undefined {
  const bytes = Buffer.from(text, 'base64');
  return encodeBase64(bytes, padded) === text ? bytes : undefined;
}

export function encodeBase64(bytes: Uint8Array, padded: boolean): string {
  const text = asBuffer(bytes).toString('base64');
  return padded ? text : text.slice(0, Math.ceil((bytes.length * 4) / 3));
}

/**
 * The bytes that the library returns: a `Uint8Array` with text views.
 *
 * @example
 * CryptoBuffer.copy('hi').toHex(); // '6869'
 */
export class CryptoBuffer extends Uint8Array {
  /** As `Uint8Array`'s, which would take a string for a length. Here it stands for its UTF-8. */
  constructor(
    source: Bytes | ArrayLike<number> | Iterable<number> | ArrayBuffer | number = 0,
    byteOffset?: number,
    length?: number,
  ) {
    super((typeof source === 'string' ? encodeName(source) : source) as ArrayBuffer, byteOffset, length);
  }

  /** A copy of the bytes, or of a string's UTF-8. */
  static copy(data: Bytes): CryptoBuffer {
    return new CryptoBuffer(toBuffer(data));
  }

  /** As `Uint8Array.from`, which would turn each letter of a string into a zero. Here it gives the UTF-8. */
  static override from<T>(
    source: ArrayLike<T> | Iterable<T>,
    map?: (item: T, index: number) => number,
    self?: unknown,
  ): CryptoBuffer {
    if (typeof source === 'string' && !map) return new CryptoBuffer(source);
    return new CryptoBuffer(Uint8Array.from(source as ArrayLike<T>, map!, self));
  }

  /** Takes either case. The error never quotes the text, which may be a key. */
  static fromHex(hex: string): CryptoBuffer {
    const wrong = hex.search(/[^\da-f]/i);
    if (wrong >= 0) throw new BadFormatError(`character ${wrong + 1} is not a hex digit`);
    if (hex.length % 2) throw new BadFormatError(`the number of hex digits is odd (${hex.length})`);
    return new CryptoBuffer(Buffer.from(hex, 'hex'));
  }

  /** Padding is optional. */
  static fromBase64(text: string): CryptoBuffer {
    const bytes = decodeBase64(text, text.endsWith('='));
    if (!bytes) throw new BadFormatError('the text is not base64');
    return new CryptoBuffer(bytes);
  }

  toHex(): string {
    return asBuffer(this).toString('hex');
  }

  /** Two hex digits for each byte. */
  toHexArray(): string[] {
    return this.toHex().match(/../g) ?? [];
  }

  toBase64(): string {
    return encodeBase64(this, true);
  }

  /** The bytes read as UTF-8, with U+FFFD for what is not. */
  toText(): string {
    return asBuffer(this).toString();
  }

  /** Takes the same time wherever the bytes differ, so it suits comparing MACs. */
  equals(other: Bytes): boolean {
    const bytes = toBuffer(other);
    return bytes.length === this.length && nodeCrypto().timingSafeEqual(this, bytes);
  }
}
