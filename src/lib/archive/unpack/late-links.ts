import { RefusedEntryError } from '../errors.js';
import type { ArchiveEntry } from '../types.js';
import { splitPath } from './names.js';
import type { Plan } from './plan.js';
import type { Stage } from './stage.js';
import { pathOf, type Place } from './tree.js';

const MAX_HOPS = 40;

/** Whether a link leads to a folder that the archive has. Nothing if it leads out of what the archive has. */
function leadsToFolder(plan: Plan, place: Place, target: string): boolean | undefined {
  const parts = splitPath(place.folder.prefix, 0);
  let ahead: string[] = [];
  let next: string | undefined = target;
  for (let hops = 0; next !== undefined || ahead.length > 0;) {
    if (next !== undefined) {
      if (/^([/\\]|[a-z]:)/i.test(next) || ++hops > MAX_HOPS) return undefined;
      [ahead, next] = [[...splitPath(next.replaceAll('\\', '/'), 0), ...ahead], undefined];
      continue;
    }
    const name = ahead.shift()!;
    if (name === '..') {
      if (parts.pop() === undefined) return undefined;
      continue;
    }
    const node = plan.find([...parts, name])?.node;
    if (!node) return undefined;
    if (node.kind === 'symlink') next = node.entry.target;
    else if (node.kind === 'folder' || node.kind === 'alias') parts.push(name);
    else return false;
  }
  return true;
}

/** Windows must be told whether a link is to a folder, which may come later in the archive. So links wait for its end. */
export class LateLinks {
  readonly #waiting = new Map<string, { place: Place; entry: ArchiveEntry }>();

  add(place: Place, entry: ArchiveEntry): void {
    this.#waiting.set(pathOf(place), { place, entry });
  }

  /** Returns whether a link was waiting for this place. */
  drop(place: Place): boolean {
    return this.#waiting.delete(pathOf(place));
  }

  /** Yields the refusal of each link that cannot be made, which leaves the plan. */
  *make(plan: Plan, stage: Stage): Generator<RefusedEntryError, void> {
    const links = [...this.#waiting.values()];
    const kinds = links.map(({ place, entry }) => leadsToFolder(plan, place, entry.target!));
    for (const [index, { place, entry }] of links.entries()) {
      try {
        stage.makeSymlink(place, entry, kinds[index]);
      } catch (error) {
        if (!(error instanceof RefusedEntryError)) throw error;
        place.folder.children.delete(place.name);
        yield error;
      }
    }
  }
}
