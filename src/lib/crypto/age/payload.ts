import type { KeyObject } from 'node:crypto';
import { type ByteSource, peek } from '../../io/index.js';
import type { Batch } from '../batches.js';
import { DecryptionError } from '../errors.js';
import { nodeCrypto } from '../node.js';
import { randomBytes } from '../random.js';
import { skipBytes } from '../streams.js';
import { open, seal, TAG_LENGTH } from './aead.js';
import { badHeader } from './header.js';
import { deriveKey } from './wrap.js';

/* The age package's own payload cipher is in JavaScript, and many times slower than Node's. */

const CHUNK = 64 * 1024;
const SALT_LENGTH = 16;

/** Cuts a stream into chunks of one size. It holds one back, since the last chunk is sealed differently. */
class Chunker {
  readonly #held: Buffer;
  #length = 0;

  constructor(size: number) {
    this.#held = Buffer.allocUnsafe(size);
  }

  /** The chunks that `data` shows not to be the last. Each is valid until the next. */
  *push(data: Uint8Array): Generator<Uint8Array, void> {
    const size = this.#held.length;
    let at = 0;
    if (this.#length > 0) {
      at = Math.min(size - this.#length, data.length);
      this.#held.set(data.subarray(0, at), this.#length);
      this.#length += at;
      if (at === data.length) return;
      yield this.#held;
    }
    for (; data.length - at > size; at += size) yield data.subarray(at, at + size);
    this.#held.set(data.subarray(at));
    this.#length = data.length - at;
  }

  get last(): Uint8Array {
    return this.#held.subarray(0, this.#length);
  }
}

function payloadKey(fileKey: Uint8Array, salt: Uint8Array): KeyObject {
  return nodeCrypto().createSecretKey(deriveKey(fileKey, salt, 'payload'));
}

function nonceOf(index: number, last: boolean): Buffer {
  const nonce = Buffer.alloc(12);
  nonce.writeUIntBE(index, 5, 6);
  nonce[11] = Number(last);
  return nonce;
}

export async function* sealPayload(fileKey: Uint8Array, source: ByteSource): AsyncGenerator<Batch, void> {
  const salt = randomBytes(SALT_LENGTH);
  const key = payloadKey(fileKey, salt);
  const chunker = new Chunker(CHUNK);
  const batch: Batch = [];
  let index = 0;
  const add = (chunk: Uint8Array, last: boolean): void => {
    batch.push(...seal(key, nonceOf(index++, last), chunk));
  };

  batch.push(salt);
  for await (const data of source) {
    for (const chunk of chunker.push(data)) add(chunk, false);
    yield batch.splice(0);
  }
  add(chunker.last, true);
  yield batch.splice(0);
}

/** Yields every chunk that is authentic, up to the first that is not, and no byte of any other. */
export async function* openPayload(fileKey: Uint8Array, payload: ByteSource): AsyncGenerator<Batch, void> {
  const { head: salt, source } = await peek(payload, SALT_LENGTH);
  if (salt.length < SALT_LENGTH) throw badHeader('the file ends right after it');
  const key = payloadKey(fileKey, salt);
  const chunker = new Chunker(CHUNK + TAG_LENGTH);
  const batch: Batch = [];
  let index = 0;

  /** Returns what is wrong with the chunk, if anything is. */
  const add = (chunk: Uint8Array, last: boolean): string | undefined => {
    // Only an empty file may have an empty chunk.
    const plaintext =
      index > 0 && chunk.length === TAG_LENGTH ? undefined : open(key, nonceOf(index, last), chunk);
    const misplaced =
      !plaintext && chunk.length === CHUNK + TAG_LENGTH && open(key, nonceOf(index, !last), chunk);
    const authentic = plaintext ?? misplaced;
    if (!authentic)
      return `the file is damaged${last ? ' or cut short' : ''} after ${index * CHUNK} bytes of plaintext`;
    batch.push(authentic);
    index++;
    if (misplaced) return last ? 'the file is cut short' : 'the file has extra data after its end';
    return undefined;
  };

  let problem: string | undefined;
  for await (const data of skipBytes(source, SALT_LENGTH)) {
    for (const chunk of chunker.push(data)) problem ??= add(chunk, false);
    if (problem) break;
    yield batch.splice(0);
  }
  problem ??= add(chunker.last, true);
  yield batch.splice(0);
  if (problem) throw new DecryptionError(problem);
}
