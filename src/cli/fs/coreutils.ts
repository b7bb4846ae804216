import type { Change } from '../../lib/fs/index.js';
import { formatOctal, formatPermissions } from '../../lib/fs/internal.js';
import { encodeName } from '../../lib/io/index.js';

const ESCAPES: Readonly<Record<number, string>> = {
  7: 'a',
  8: 'b',
  9: 't',
  10: 'n',
  11: 'v',
  12: 'f',
  13: 'r',
};

/** A name in quotes that a shell would read back. */
export function quoteAsCoreutils(name: string): string {
  const unprintable = /[\0-\x1f\x7f\udc80-\udcff]+/gu;
  if (name.includes("'") && !/[!"$&()*;<=>?[\\^`|]/.test(name) && !name.match(unprintable))
    return `"${name}"`;
  const escape = (run: string): string =>
    [...encodeName(run)].map((byte) => `\\${ESCAPES[byte] ?? byte.toString(8).padStart(3, '0')}`).join('');
  const text = name.replaceAll("'", "'\\''");
  return `'${text.replace(unprintable, (run, at: number) => `'$'${escape(run)}${at + run.length < text.length ? "''" : ''}`)}'`;
}

const quote = quoteAsCoreutils;

/** A new folder as `install -v` prints it. */
export function describeAsInstall({ path }: Change): string {
  return `install: creating directory ${quote(path)}`;
}

/** What `chmod -v` prints of a file. A link has no modes. */
export function describeModes(path: string, modes?: [before: number, after: number]): string {
  if (!modes) return `neither symbolic link ${quote(path)} nor referent has been changed`;
  const [before, after] = modes.map((mode) => `${formatOctal(mode)} (${formatPermissions(mode)})`);
  return `mode of ${quote(path)} ${before === after ? 'retained as' : `changed from ${before} to`} ${after}`;
}

/** A change as `-v` of cp, mv, rm, mkdir and ln prints it. A removed folder's path ends in a slash. */
export function describeAsCoreutils({ action, path, source = '' }: Change): string {
  if (action === 'copy') return `${quote(source)} -> ${quote(path)}`;
  if (action === 'move') return `renamed ${quote(source)} -> ${quote(path)}`;
  if (action === 'mkdir') return `mkdir: created directory ${quote(path)}`;
  if (action === 'remove')
    return path.endsWith('/') ? `removed directory ${quote(path.slice(0, -1))}` : `removed ${quote(path)}`;
  return `${quote(path)} ${action === 'link' ? '=>' : '->'} ${quote(source)}`;
}
