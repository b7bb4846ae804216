import { createCipheriv } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './process.js';

export const fixturePath = (name) => join(root, 'test/fixtures/crypto', name);
export const fixture = (name) => readFileSync(fixturePath(name));

/** Repeatable bytes with no pattern. */
export function noise(length, seed = 0) {
  return createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(length));
}

/** Yields bytes in pieces of the given sizes by turns, through one buffer that is spoiled after each. */
export function* inPieces(bytes, sizes) {
  const buffer = Buffer.alloc(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const piece = bytes.subarray(at, (at += sizes[turn % sizes.length]));
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
    buffer.fill(0x55);
  }
}

/** Returns all that a stream gave, and the error that ended it if one did. */
export async function drain(stream) {
  const chunks = [];
  try {
    for await (const chunk of stream) chunks.push(chunk);
    return { bytes: Buffer.concat(chunks) };
  } catch (error) {
    return { bytes: Buffer.concat(chunks), error };
  }
}

/** What a promise rejects with. */
export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('it did not fail')),
    (error) => error,
  );
