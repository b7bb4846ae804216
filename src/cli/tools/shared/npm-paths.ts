import { posix } from 'node:path';

/** The helpers from npm resolve a path as text first, so that `link/` is the link itself. */
export function tidy(path: string): string {
  return posix.normalize(path).replace(/(?<=[^:])\/$/, '');
}

/** The flag for a helper that expands no pattern on any system, where a name looks like one. */
export function literalFor(names: readonly string[]): string[] {
  return names.some((name) => /^!|[*?[{]/.test(name)) ? ['--literal'] : [];
}
