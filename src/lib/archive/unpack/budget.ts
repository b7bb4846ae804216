import { IllegalArgumentError, type Limit } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { ENTRY_COUNT_LIMIT, ENTRY_NAME_LIMIT, UNPACKED_SIZE_LIMIT } from '../limits.js';
import type { ReadContext } from '../read/member.js';
import type { ArchiveEntry } from '../types.js';

export function checkCount(value: number, argument: string): number {
  if (value >= 0 && Math.floor(value) === value) return value;
  throw new IllegalArgumentError(`${value} is not a whole number of at least 0`, { argument });
}

/** Counts what an archive claims, before any of it is written. */
export class Budget {
  readonly #label: string;
  readonly #sizeLimit: Limit;
  readonly #entryLimit: Limit;
  #entries = 0;
  #folders = 0;
  #bytes = 0;

  constructor(label: string, maxSize = UNPACKED_SIZE_LIMIT.max, maxEntries = ENTRY_COUNT_LIMIT.max) {
    this.#label = label;
    this.#sizeLimit = { ...UNPACKED_SIZE_LIMIT, max: checkCount(maxSize, 'maxSize') };
    this.#entryLimit = { ...ENTRY_COUNT_LIMIT, max: checkCount(maxEntries, 'maxEntries') };
  }

  /** For the readers. */
  get watchers(): Pick<ReadContext, 'onForecast' | 'onGrowth'> {
    return {
      onForecast: (entries, bytes) => this.#check(entries, bytes),
      onGrowth: (bytes) => this.#check(0, (this.#bytes += bytes)),
    };
  }

  #check(entries: number, bytes: number): void {
    checkLimit(this.#entryLimit, entries, this.#label);
    checkLimit(this.#sizeLimit, bytes, this.#label);
  }

  spendOnEntry({ path, target = '', size }: ArchiveEntry): void {
    checkLimit(ENTRY_NAME_LIMIT, Math.max(path.length, target.length), this.#label);
    this.#check(++this.#entries, (this.#bytes += size));
  }

  /** One path can imply two thousand folders. */
  spendOnFolder(): void {
    this.#check(++this.#folders, 0);
  }
}
