import type { BigIntStats } from 'node:fs';
import { identityOf, isSame, peekStatus } from '../inspect/status.js';

interface Twin {
  source: BigIntStats;
  path: string;
  /** Where it will be once the tree that is being built has its name. */
  destination: string;
  /** Known once it is there. */
  placed?: BigIntStats | undefined;
}

/** Remembers the first copy of each file with several names, so that its other names can become links to that. */
export class Twins {
  readonly #twins = new Map<string, Twin>();
  #staged: Twin[] = [];

  add(source: BigIntStats, path: string, destination: string): void {
    const twin = { source, path, destination };
    this.#twins.set(identityOf(source), twin);
    this.#staged.push(twin);
  }

  /** An earlier copy of the same content, unless another source has replaced it. A move may have left `source` one name. */
  find(source: BigIntStats): string | undefined {
    const twin = this.#twins.get(identityOf(source));
    if (
      !twin ||
      (['mtimeNs', 'birthtimeNs', 'size'] as const).some((key) => twin.source[key] !== source[key])
    )
      return undefined;
    return !twin.placed || isSame(twin.placed, peekStatus(twin.path)) ? twin.path : undefined;
  }

  /** Ends the building of one tree or file. */
  settle(placed: boolean): void {
    for (const twin of this.#staged.splice(0)) {
      twin.path = twin.destination;
      twin.placed = placed ? peekStatus(twin.path) : undefined;
      if (!twin.placed) this.#twins.delete(identityOf(twin.source));
    }
  }
}
