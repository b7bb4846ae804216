import { IllegalArgumentError } from '../../errors/index.js';

export type Order = -1 | 0 | 1;

export function orderOf(difference: number | bigint): Order {
  return difference < 0 ? -1 : difference > 0 ? 1 : 0;
}

/** Mixes a count of any safe size and a 32-bit one into an unsigned 32-bit hash. */
export function hashCounts(large: number, small: number): number {
  let hash = 0x811c9dc5;
  for (const part of [large, Math.floor(large / 2 ** 32), small]) {
    hash = Math.imul(hash ^ part, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

/** What the immutable types share. */
export abstract class Value {
  abstract toString(): string;

  /** Text that the type's parser reads back. */
  toJSON(): string {
    return this.toString();
  }

  /** Without this, `a < b` would quietly compare the two as text. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint !== 'number') return this.toString();
    throw new IllegalArgumentError(`${this.toString()} is not a number`, {
      hint: 'use its methods to compare it',
    });
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name} ${this.toJSON()}`;
  }
}
