import { withSlashes } from '../../io/index.js';
import { type Pattern, parseGlob } from './pattern.js';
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
export function splitNames(path: string): string[] {
  return withSlashes(path)
    .split('/')
    .filter((name, index) => name !== '.' && (name !== '' || (index === 0 && path !== '')));
}

export function segmentsOf({ base, segments }: Pattern): Segment[] {
  return [...splitNames(base).map((name): Segment => ({ kind: 'literal', name })), ...segments];
}

/** A `**` at the end stands for one name or more, and elsewhere for none or more. */
function matchesNames(
  segments: readonly Segment[],
  names: readonly string[],
  hidden: boolean,
  matches = matchesSegment,
): boolean {
  /** For each count of names, whether the segments so far can use up just that many. */
  let reached = [true];
  for (const [index, segment] of segments.entries()) {
    const globstar = segment.kind === 'globstar';
    const next = globstar && index < segments.length - 1 ? [...reached] : [];
    for (let at = 0; at < names.length; at++)
      if ((reached[at] || (globstar && next[at])) && matches(segment, names[at]!, hidden))
        next[at + 1] = true;
    reached = next;
  }
  return reached[names.length] === true;
}

/** What is to be left out is matched generously: `[id]` is a name as well as a set. */
function matchesOrNames(segment: Segment, name: string): boolean {
  return matchesSegment(segment, name, true) || (segment.kind === 'wildcard' && segment.asName === name);
}

export function leavesOut(segments: readonly Segment[], names: readonly string[]): boolean {
  return matchesNames(segments, names, true, matchesOrNames);
}

/** Whether a search for the segments comes to this path or to a folder that holds it. */
export function reaches(segments: readonly Segment[], names: readonly string[], hidden: boolean): boolean {
  const matches = (segment: Segment, name: string): boolean =>
    matchesSegment(segment, name, hidden) || (segment.kind === 'wildcard' && segment.asName === name);
  return names.some((_, last) => matchesNames(segments, names.slice(0, last + 1), hidden, matches));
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
      if (anchored) return leavesOut(segments, names) || leavesOut(fromRoot, splitNames(relativePath));
      return segments.length === 1
        ? matchesOrNames(segments[0]!, names.at(-1) ?? '')
        : leavesOut(anywhere, names);
    };
  });
  return (file) => {
    const names = splitNames(file.path);
    return tests.some((test) => test(file, names));
  };
}
