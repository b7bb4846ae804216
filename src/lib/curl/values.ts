import { IllegalArgumentError } from '../errors/index.js';
import { encodeName } from '../io/index.js';

/** Names the type and never the value, which may be a password. */
export function wrongType(subject: string, wanted: string, value: unknown): IllegalArgumentError {
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  return new IllegalArgumentError(`${subject} must be ${wanted}, but its type is ${type}`);
}

export function toBytes(subject: string, value: unknown): Uint8Array {
  if (typeof value === 'string') return encodeName(value);
  if (value instanceof Uint8Array) return value;
  throw wrongType(subject, 'a string or bytes', value);
}

export function withNul(bytes: Uint8Array): Buffer {
  return Buffer.concat([bytes], bytes.length + 1);
}

export function toCString(subject: string, value: unknown): Buffer {
  const bytes = toBytes(subject, value);
  if (bytes.includes(0)) throw new IllegalArgumentError(`${subject} cannot hold a NUL character`);
  return withNul(bytes);
}

/** Checks that a value is a whole number from `least` to `most`. */
export function toInteger(subject: string, value: unknown, least: bigint, most: bigint): bigint {
  if (typeof value !== 'number' && typeof value !== 'bigint') throw wrongType(subject, 'an integer', value);
  if ((typeof value === 'number' && !Number.isInteger(value)) || value < least || value > most)
    throw new IllegalArgumentError(`${subject} must be an integer from ${least} to ${most}, not '${value}'`);
  return BigInt(value);
}
