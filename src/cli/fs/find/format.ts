import {
  accountName,
  type Found,
  lastName,
  modeOf,
  statusOfFound,
  trimSeparators,
} from '../../../lib/fs/internal.js';
import { readLink } from '../../../lib/fs/index.js';
import { UsageError } from '../../errors.js';
import { TYPE_LETTERS } from '../flags.js';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', 0: '\0', '\\': '\\' };

const FIELDS: Readonly<Record<string, (found: Found) => string | number | bigint>> = {
  '%': () => '%',
  p: ({ path }) => path,
  P: ({ relativePath }) => relativePath,
  f: ({ path, name, depth }) => (depth === 0 && name !== '/' && path.endsWith('/') ? `${name}/` : name),
  h: ({ path }) => {
    const trimmed = trimSeparators(path);
    return trimmed.includes('/') ? trimmed.slice(0, -lastName(path).length - 1) : '.';
  },
  d: ({ depth }) => depth,
  y: ({ type }) => TYPE_LETTERS[type],
  l: ({ path, type }) => (type === 'symlink' ? readLink(path) : ''),
  s: (found) => statusOfFound(found).size,
  m: (found) => modeOf(statusOfFound(found)).toString(8),
  u: (found) => accountName('user', Number(statusOfFound(found).uid)),
  g: (found) => accountName('group', Number(statusOfFound(found).gid)),
  U: (found) => statusOfFound(found).uid,
  G: (found) => statusOfFound(found).gid,
  n: (found) => statusOfFound(found).nlink,
  'T@': (found) => {
    const { mtimeNs } = statusOfFound(found);
    const fraction = ((mtimeNs % 10n ** 9n) + 10n ** 9n) % 10n ** 9n;
    return `${(mtimeNs - fraction) / 10n ** 9n}.${String(fraction).padStart(9, '0')}0`;
  },
};

/** Compiles the text of `--format`, in the notation of `find -printf`. `show` makes a name safe to print. */
export function parseFormat(format: string, show: (text: string) => string): (found: Found) => string {
  const parts = format.split(/(%T?.?|\\\d+|\\.?)/s).map((part, index) => {
    if (index % 2 === 0) return part;
    const known = (part.startsWith('%') ? FIELDS : ESCAPES)[part.slice(1)];
    if (known !== undefined) return known;
    const fields = Object.keys(FIELDS).map((name) => `%${name}`);
    throw new UsageError(`--format: '${part}' is not known`, {
      hint: `choose from ${fields.join(', ')}, \\n, \\t, \\0`,
    });
  });
  return (found) =>
    parts.map((part) => (typeof part === 'string' ? part : show(String(part(found))))).join('');
}
