import { BadFormatError } from '../../errors/index.js';
import { strongestOf } from '../hash/digest.js';
import { baseName } from './clues.js';
import type { ChecksumList } from './parse.js';
import type { ChecksumEntry } from './reader.js';

function plain(path: string): string {
  return path.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
}

/**
 * Looks up one file's entry: by its path, or else by its name in any folder, or else an entry that names no
 * file. Blanks after a listed name count only if `path` has them. Of several algorithms it returns the strongest.
 * Entries that disagree are a `BadFormatError`.
 *
 * @example
 * findChecksum(parseChecksumList(text), 'tool-1.2.tgz')?.hex;
 */
export function findChecksum({ entries }: ChecksumList, path: string): ChecksumEntry | undefined {
  const tests: ((listed: string) => boolean)[] = [
    (listed) => plain(listed) === plain(path),
    (listed) => baseName(listed) === baseName(path),
    (listed) => plain(listed.trimEnd()) === plain(path),
    (listed) => baseName(listed.trimEnd()) === baseName(path),
    (listed) => listed.trimEnd() === '-',
  ];
  for (const test of tests) {
    const found = entries.filter((entry) => test(entry.path ?? '-'));
    const best = strongestOf(found);
    if (!best) continue;
    const rival = found.find(({ algorithm, hex }) => algorithm === best.algorithm && hex !== best.hex);
    if (!rival) return best;
    throw new BadFormatError(
      `lines ${best.line} and ${rival.line} of the checksum list give different digests for '${path}'`,
    );
  }
  return undefined;
}
