import { isNullDevice, isWindows } from '../../io/index.js';
import { checkDepth } from '../run/lifetime.js';
import { CommandError } from '../state/errors.js';
import { locate, statOf, withTemporaryFolder } from '../state/paths.js';
import { occupy } from '../state/place.js';
import type { Tools } from '../state/session.js';
import type { RunAs, Shell } from '../state/shell.js';
import { environmentOf } from '../state/start.js';
import { wait, type Work } from '../state/work.js';
import { BASH_HINT } from '../syntax/error.js';
import { runInside } from './inside.js';
import { readInvocation } from './invocation.js';
import { runNewShell } from './new-shell.js';
import { runProgram } from './program.js';
import { runnerOf } from './script-file.js';
import {
  findCommand,
  findFile,
  findOnPath,
  type FoundProgram,
  hasFolder,
  recallCommand,
  scopeOf,
} from './search.js';

const BASH_ONLY = /^(declare|typeset|let|shopt|pushd|popd|mapfile|readarray|builtin|source|time|disown)$/;
/** Their first operand is no path, although it may start with a slash. */
const TAKES_PATTERN = /^(sed|[ef]?grep|[gm]?awk)$/;

/** Windows has no `/tmp`, and its programs know `/dev/null` by another name. */
function forWindows(words: readonly string[], isTool: boolean): readonly string[] {
  if (!isWindows()) return words;
  const pattern = TAKES_PATTERN.test(words[0]!)
    ? words.findIndex((word, at) => at > 0 && word[0] !== '-')
    : 0;
  return words.map((word, at) => {
    const [, flag, path] = /^(--?[\w-]+=|-[A-Za-z]|)(\/.*)$/s.exec(word) ?? [];
    if (path === undefined || at === 0 || at === pattern) return word;
    return flag + (!isTool && isNullDevice(path) ? '\\\\.\\nul' : withTemporaryFolder(path));
  });
}

function notFound(shell: Shell, name: string, path: string | undefined): CommandError {
  const file = hasFolder(name) ? name : name && findFile(scopeOf(shell, path), name);
  const stats = file ? statOf(locate(shell.folder, file)) : undefined;
  if (stats)
    return new CommandError(`${name}: ${stats.isDirectory() ? 'is a directory' : 'permission denied'}`, 126);
  return new CommandError(`${name}: not found`, 127, BASH_ONLY.test(name) ? BASH_HINT : undefined);
}

function* runFile(shell: Shell, found: FoundProgram, words: readonly string[], how: RunAs): Work<number> {
  const [name = '', ...args] = words;
  const replaces = how.replaces ?? false;
  const runner = runnerOf(shell, found.path, name);
  if (!runner)
    return yield* runProgram(shell, {
      words: [found.path, ...forWindows(words, false).slice(1)],
      name,
      replaces,
    });
  // A `#!` line may name the file itself.
  checkDepth(shell);
  const line = [...runner.words, withTemporaryFolder(found.shown), ...args];
  if (runner.dialect) return yield* runNewShell(shell, readInvocation(line, runner.dialect), replaces);
  shell.depth++;
  try {
    return (yield runNamed(shell, line, how)) as number;
  } finally {
    shell.depth--;
  }
}

function* runTool(shell: Shell, tools: Tools, typed: readonly string[], how: RunAs): Work<number> {
  const words = forWindows(typed, true);
  const name = words[0]!;
  const { kind } = tools.judge(words, environmentOf(shell));
  const system = kind === 'unsupported' && name !== 'sundry' && findOnPath(scopeOf(shell, how.path), name);
  if (system) return yield* runFile(shell, system, typed, how);
  // A job may have to outlive this process, and limits bind a whole one.
  const needsProcess = kind === 'child' || (how.replaces && shell.inBackground) || shell.limits.length > 0;
  const leave = needsProcess ? undefined : occupy(shell, shell.session.options.ownsProcess ?? false);
  if (!leave)
    return yield* runProgram(shell, { ...tools.asProgram(words), name, replaces: how.replaces ?? false });
  try {
    return yield* runInside(shell, name, (context) => tools.run(words, context));
  } finally {
    leave();
  }
}

function runNamed(shell: Shell, words: readonly string[], how: RunAs): Work<number> {
  const name = words[0]!;
  const found = how.path ? findCommand(scopeOf(shell, how.path), name) : recallCommand(shell, name);
  if (found?.kind === 'program') return runFile(shell, found, words, how);
  if (found?.kind === 'tool') return runTool(shell, shell.session.options.tools!, words, how);
  // Scripts call /bin/sh and /usr/bin/env by their paths, which Windows lacks.
  const standard = /^\/(?:usr\/)?bin\/([^/]+)$/.exec(name)?.[1];
  if (!found && standard && (isWindows() || /^(ba)?sh$/.test(standard)))
    return runNamed(shell, [standard, ...words.slice(1)], how);
  if (!found) throw notFound(shell, name, how.path);
  checkDepth(shell);
  return runNewShell(shell, readInvocation(words.slice(1), found.dialect), how.replaces ?? false);
}

/** Runs a command that is neither a function nor a built-in. */
export function* runWords(shell: Shell, words: readonly string[], how: RunAs = {}): Work<number> {
  const { options } = shell.session;
  const { intercept } = options;
  try {
    const taken =
      intercept &&
      (yield* wait(
        intercept(words, {
          cwd: shell.folder.logical,
          env: environmentOf(shell),
          umask: shell.umask,
          options,
        }),
      ));
    if (typeof taken === 'function') return yield* runInside(shell, words[0]!, taken);
    return yield* runNamed(shell, taken ?? words, how);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    yield* shell.report(error);
    return error.status ?? 126;
  }
}
