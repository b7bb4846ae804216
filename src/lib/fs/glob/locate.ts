import { plainPath } from '../../io/index.js';
import { peekStatus } from '../inspect/status.js';
import { parseGlob, type Pattern } from './pattern.js';
import { NOT_ASCII } from './segment.js';

/** How a folder spells a name that it holds: as typed, or with its accents composed or apart. */
export function storedName(folder: string, name: string): string | undefined {
  const spellings = NOT_ASCII.test(name) ? [name, name.normalize('NFC'), name.normalize('NFD')] : [name];
  return spellings.find((spelling) => peekStatus(folder + spelling));
}

/** Splits off the first parts of a glob that are folders below the prefix `start`. */
export function splitGlob(glob: string, start: string): [folder: string, rest: string] {
  let [found, rest] = [start, plainPath(glob)];
  for (let slash; (slash = rest.indexOf('/')) > -1 && slash < rest.length - 1;) {
    const part = rest.slice(0, slash);
    const name = part === '' ? part : storedName(found, part);
    if (name === undefined || !peekStatus(`${found}${name}/`)) break;
    [found, rest] = [`${found}${name}/`, rest.slice(slash + 1)];
  }
  return [found, rest];
}

/** Parses a glob that starts from the prefix `start`. Each of its first parts that is a folder there is a name. */
export function locateGlob(glob: string, start = ''): Pattern[] {
  const [found, rest] = splitGlob(glob, start);
  // An empty choice, as in `dir/{,a}`, stands for the folder.
  const lead = found === '' ? '' : '/';
  return parseGlob(lead + rest).map((pattern) => ({
    ...pattern,
    base: found + pattern.base.slice(lead.length),
  }));
}
