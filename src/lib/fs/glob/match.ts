import { type Pattern, parseGlob, withSlashes } from './pattern.js';
import { matchesSegment, type Segment } from './segment.js';

export interface MatchOptions {
  /** Let wildcards match the dot at the start of a name. Default: false. */
  hidden?: boolean | undefined;
}

/** What {@link excludeMatcher} needs to know of a file. Every `WalkEntry` is one. */
export interface Excludable {
  path: string;
  /** From the folder that is being walked. Default: `path`. */
  relativePath?: string | undefined;
  type?: string | undefined;
}

/** An absolute path starts with an empty name. */
function splitNames(path: string): string[] {
  return withSlashes(path)
    .split('/')
    .filter((name, index) => name !== '.' && (name !== '' || (index === 0 && path !== '')));
}

function segmentsOf({ base, segments }: Pattern): Segment[] {
  return [...splitNames(base).map((name): Segment => ({ kind: 'literal', name })), ...segments];
}

/** A `**` at the end stands for one name or more, and elsewhere for none or more. */
function matchesNames(segments: readonly Segment[], names: readonly string[], hidden: boolean): boolean {
  /** For each count of names, whether the segments so far can use up just that many. */
  let reached = [true];
  for (const [index, segment] of segments.entries()) {
    const globstar = segment.kind === 'globstar';
    const next = globstar && index < segments.length - 1 ? [...reached] : [];
    for (let at = 0; at < names.length; at++)
      if ((reached[at] || (globstar && next[at])) && matchesSegment(segment, names[at]!, hidden))
        next[at + 1] = true;
    reached = next;
  }
  return reached[names.length] === true;
}

/**
 * Compiles a glob into a test of whole paths, which never looks at the disk.
 *
 * @example
 * globMatcher('src/*.{js,ts}')('src/main.ts'); // true
 */
export function globMatcher(glob: string, { hidden = false }: MatchOptions = {}): (path: string) => boolean {
  const alternatives = parseGlob(glob).map(segmentsOf);
  return (path) => {
    const names = splitNames(path);
    return alternatives.some((segments) => matchesNames(segments, names, hidden));
  };
}

/**
 * Compiles the globs of an `--exclude`. Each matches the end of a path, by whole names, hidden ones too:
 * `*.log`, `node_modules`, `test/data`. One that starts with `./` or `/` must match the whole of `path` or of
 * `relativePath`, and one that ends in `/` matches only folders.
 */
export function excludeMatcher(globs: readonly string[]): (file: Excludable) => boolean {
  const tests = globs.flatMap(parseGlob).map((pattern) => {
    const segments = segmentsOf(pattern);
    const { base, foldersOnly } = pattern;
    const anchored = /^\.?(\/|$)/.test(base) && base !== '';
    const fromRoot = base.startsWith('/') ? segments.slice(1) : segments;
    const anywhere: Segment[] = [{ kind: 'globstar' }, ...segments];
    return ({ path, relativePath = path, type }: Excludable, names: string[]): boolean => {
      if (foldersOnly && type !== 'directory') return false;
      if (anchored)
        return matchesNames(segments, names, true) || matchesNames(fromRoot, splitNames(relativePath), true);
      return segments.length === 1
        ? matchesSegment(segments[0]!, names.at(-1) ?? '', true)
        : matchesNames(anywhere, names, true);
    };
  });
  return (file) => {
    const names = splitNames(file.path);
    return tests.some((test) => test(file, names));
  };
}
