import { InsufficientCapacityError } from './system.js';

/** A bound on size, depth or count. Each folder's `limits.ts` lists its own, and docs/limits.md all of them. */
export interface Limit {
  /** Completes "the limit on …". */
  readonly name: string;
  readonly max: number;
  /** `'bytes'`, another plural noun, or `''`. */
  readonly unit: string;
  /** The flag that raises it, if one does. */
  readonly flag?: string;
}

export function describeLimit({ max, unit }: Limit): string {
  if (unit === 'bytes') {
    for (const [power, name] of ['TiB', 'GiB', 'MiB', 'KiB'].entries()) {
      const count = max / 1024 ** (4 - power);
      if (count >= 1 && Number.isInteger(count)) return `${count} ${name}`;
    }
  }
  return `${String(max).replace(/\B(?=(\d{3})+$)/g, ',')} ${unit}`.trimEnd();
}

/** Input went past one of the documented limits. */
export class LimitError extends InsufficientCapacityError {
  override name = 'LimitError';
  override readonly code: string = 'ERR_LIMIT';
  readonly limit: Limit;

  /** @param subject What went past it, such as a quoted path. */
  constructor(limit: Limit, subject = '') {
    super(subject, {
      reason: `over the limit on ${limit.name} (${describeLimit(limit)})`,
      hint: limit.flag && `raise it with ${limit.flag}`,
    });
    this.limit = limit;
  }
}

export function checkLimit(limit: Limit, actual: number, subject?: string): void {
  if (actual > limit.max) throw new LimitError(limit, subject);
}
