import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { IllegalArgumentError, SundryError } from '../../errors/index.js';
import { didYouMean } from '../../errors/internal.js';
import { globMatcher } from '../../fs/index.js';
import { environment } from '../../io/index.js';
import type { Package } from './package.js';

/** A name, or a pattern, fits no script of the package. */
export class UnknownTaskError extends SundryError {
  override name = 'UnknownTaskError';
  override readonly code: string = 'ERR_UNKNOWN_TASK';
}

/** A script that was asked for. */
export interface Task {
  name: string;
  command: string;
  args: string[];
}

/** Splits at blanks, with the quotes and backslashes of a shell, and nothing else of it. */
function splitWords(text: string): string[] {
  const pieces = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\([^\w.])|(\s+)|(.)/gs;
  const words: string[] = [];
  let open = false;
  for (const [, single, double, escaped, blank, plain] of text.matchAll(pieces)) {
    if (plain === '"' || plain === "'") throw new IllegalArgumentError(`a quote is not closed in '${text}'`);
    const piece = single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? plain;
    if (!blank) words.push((open ? words.pop()! : '') + piece!);
    open = !blank;
  }
  return words;
}

/** The command of a script, or the one that npm has for that name when the package has none. */
function commandOf({ scripts, folder }: Package, name: string): string | undefined {
  const isServer = name === 'start' && existsSync(join(folder, 'server.js'));
  return scripts.get(name) ?? (isServer ? 'node server.js' : undefined);
}

/** In a script's name, `:` is what `/` is in a path. The prefix keeps a leading `.` or `:` from being special. */
function asPath(name: string): string {
  return `x/${name.replace(/[:/]/g, (mark) => (mark === ':' ? '/' : ':'))}`;
}

function matchNames(pkg: Package, pattern: string): string[] {
  if (commandOf(pkg, pattern) !== undefined) return [pattern];
  if (!/[*?[{]/.test(pattern)) return [];
  const matches = globMatcher(asPath(pattern).replace(/\/\*\*$/, '/**/*'));
  // `"build:all": "sundry task build:*"` would start itself without end.
  const caller = environment().npm_package_json === pkg.path ? environment().npm_lifecycle_event : undefined;
  return [...pkg.scripts.keys()].filter((name) => name !== caller && matches(asPath(name)));
}

/**
 * The tasks for names and patterns, each of which may have arguments after a blank. As in npm-run-all, a script
 * that an earlier, different pattern has chosen is not run again.
 */
export function selectTasks(pkg: Package, requests: readonly string[], ifPresent = false): Task[] {
  const chosenBy = new Map<string, string>();
  const unknown: string[] = [];
  const tasks = requests.flatMap((request) => {
    const [, pattern = '', rest = ''] = pkg.scripts.has(request)
      ? ['', request]
      : /^\s*(\S*)(.*)$/s.exec(request)!;
    const args = splitWords(rest);
    if (args.includes('--')) args.splice(args.indexOf('--'), 1);
    const names = matchNames(pkg, pattern);
    if (names.length === 0) unknown.push(pattern);
    return names.flatMap((name) => {
      const key = JSON.stringify([name, args]);
      if (!chosenBy.has(key)) chosenBy.set(key, pattern);
      return chosenBy.get(key) === pattern ? { name, command: commandOf(pkg, name)!, args } : [];
    });
  });
  if (unknown.length === 0 || ifPresent) return tasks;
  throw new UnknownTaskError(
    `'${pkg.path}' has no script ${unknown.map((name) => `'${name}'`).join(' or ')}`,
    {
      hint: didYouMean(unknown[0]!, pkg.scripts.keys()) ?? "'sundry task' lists its scripts",
    },
  );
}
