import { findBuiltin } from './builtins/table.js';
import { findCommand, findOnPath, hasFolder, type Scope } from './commands/search.js';
import { currentContext, type Variables } from '../io/index.js';
import { getVariable } from '../process/internal.js';
import { openSession, type ShellOptions } from './run-shell.js';
import { commandsOf, dialectFor, dialectOf, parseScript } from './syntax/script.js';
import type { Word } from './syntax/tree.js';

/** A command of a script that is neither one of its functions nor a built-in. */
export interface Need {
  line: number;
  /** A word is missing where only a run can tell what it is. */
  words: (string | undefined)[];
  /** `project` is node_modules/.bin, `file` a name with a slash, and `unknown` a name that is computed. */
  source: 'project' | 'sundry' | 'system' | 'file' | 'unknown';
  /** Why one of our tools cannot take the line. */
  reason?: string;
}

type Words = Need['words'];

/** For each command that runs another: its flags that take a value, and how many operands of its own come first. */
const WRAPPERS = new Map<string, [valued: RegExp, operands: number]>([
  ['command', [/^$/, 0]],
  ['exec', [/^$/, 0]],
  ['env', [/^-[uC]$/, 0]],
  ['cross-env', [/^$/, 0]],
  ['dotenv', [/^-[ecvp]$/, 0]],
  ['xargs', [/^-[adEILnPs]$/, 0]],
  ['timeout', [/^-[ks]$/, 1]],
]);

/** An assignment to `env` or a pattern for `rm` is worth showing, although a run may make something else of it. */
function textOf({ literal, parts }: Word): string | undefined {
  if (literal !== undefined || parts.length === 0) return literal;
  if (parts.every((part) => part.type === 'text')) return parts.map(({ text }) => text).join('');
  return undefined;
}

function innerCommands(words: Words, isAssignment: (at: number) => boolean): Words[] {
  const [name = ''] = words;
  if (name === 'sundry')
    return words[1] === 'exec' ? [] : innerCommands(words.slice(1), (at) => isAssignment(at + 1));
  if (name === 'find') {
    const starts = words.flatMap((word, at) => (/^-(exec|ok)(dir)?$/.test(word ?? '') ? at + 1 : []));
    return starts.map((start) =>
      words.slice(
        start,
        words.findIndex((word, at) => at > start && (word === ';' || word === '+')),
      ),
    );
  }
  const [valued, operands] = WRAPPERS.get(name) ?? [];
  if (!valued || (name === 'command' && /^-p?[vV]/.test(words[1] ?? ''))) return [];
  let at = 1;
  while (words[at]?.startsWith('-') || (name.endsWith('env') && isAssignment(at)))
    at += valued.test(words[at] ?? '-') ? 2 : 1;
  return [words.slice(at + operands!)];
}

function sourceOf(scope: Scope, words: Words, env: Variables): Pick<Need, 'source' | 'reason'> {
  const [name] = words;
  if (name === undefined || hasFolder(name)) return { source: name === undefined ? 'unknown' : 'file' };
  const found = findCommand(scope, name);
  if (dialectOf(name)) return { source: 'sundry' };
  if (found?.kind !== 'tool')
    return { source: found?.kind === 'program' && found.isProjects ? 'project' : 'system' };
  const verdict = scope.session.options.tools!.judge(
    words.map((word) => word ?? '1'),
    env,
  );
  // With a word unknown, only a flag that is written out can be blamed.
  const isCertain =
    verdict.kind === 'unsupported' &&
    (!words.includes(undefined) ||
      words.some((word) => word?.startsWith('-') && verdict.error.message.includes(word)));
  return isCertain ? { source: 'system', reason: verdict.error.message } : { source: 'sundry' };
}

/** Lists the commands that a script may run, and runs none. It throws a `ShellSyntaxError` for one that would be refused. */
export function listNeeds(text: string, options: ShellOptions = {}): Need[] {
  const { env = currentContext().env } = options;
  const dialect = dialectFor(text, options.dialect ?? 'sh');
  const session = openSession(options);
  const folder = { logical: session.firstFolder, physical: session.firstFolder };
  const scope = { session, folder, path: getVariable(env, 'PATH') };
  const { lines } = parseScript(
    text,
    dialect,
    (name) => name !== 'time' && findOnPath(scope, name) !== undefined,
  );
  return commandsOf(lines).flatMap(({ line, words: written }) => {
    const needsOf = (words: Words): Need[] => {
      if (words.length === 0) return [];
      const offset = written.length - words.length;
      const isAssignment = (at: number): boolean => {
        const first = written[offset + at]?.parts[0];
        return first?.type === 'text' && /^\w+=/.test(first.text);
      };
      const own = findBuiltin(words[0] ?? '', dialect === 'bash')
        ? []
        : [{ line, words, ...sourceOf(scope, words, env) }];
      return [...own, ...innerCommands(words, isAssignment).flatMap(needsOf)];
    };
    return needsOf(written.map(textOf));
  });
}
