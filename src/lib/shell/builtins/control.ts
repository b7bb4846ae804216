import { readScript } from '../commands/invocation.js';
import { parseFor } from '../commands/new-shell.js';
import { findFile, hasFolder, scopeOf } from '../commands/search.js';
import { CommandError, Exit } from '../state/errors.js';
import type { Shell } from '../state/shell.js';
import { call, type Work } from '../state/work.js';
import { ShellSyntaxError } from '../syntax/error.js';
import { type Builtin, type Builtins, takeFlags, toCount } from './builtin.js';

function jump(kind: 'break' | 'continue'): Builtin {
  const run = (shell: Shell, [count = '1']: string[]): number => {
    const levels = toCount(count);
    if (levels === 0) throw new CommandError('the count of loops starts at 1');
    if (shell.loops > 0) shell.jump = { kind, levels: Math.min(levels, shell.loops) };
    return 0;
  };
  return { run, special: true };
}

function statusOf(shell: Shell, args: string[], otherwise: number): number {
  const text = args[args[0] === '--' ? 1 : 0];
  if (text === undefined) return otherwise;
  return shell.bash && /^-\d+$/.test(text) ? Number(text) & 0xff : toCount(text);
}

function exit(shell: Shell, args: string[]): never {
  throw new Exit(statusOf(shell, args, shell.statusBeforeTrap ?? shell.status) & 0xff);
}

function leave(shell: Shell, args: string[]): number {
  if (shell.bash && shell.calls.length === 0)
    throw new CommandError('no function or sourced file is running', 2);
  const leavesTrap = shell.calls.length === shell.callsBeforeTrap;
  const status = statusOf(shell, args, (leavesTrap ? shell.statusBeforeTrap : undefined) ?? shell.status);
  shell.jump = { kind: 'return', levels: 1 };
  return status & 0xff;
}

function* source(shell: Shell, args: string[]): Work<number> {
  takeFlags(args, '');
  const [name, ...parameters] = args;
  if (name === undefined) throw new CommandError('a file is missing', 2);
  const path = hasFolder(name) ? name : (findFile(scopeOf(shell), name) ?? (shell.bash ? name : undefined));
  if (path === undefined)
    throw new CommandError(`${name}: not found`, undefined, `for a file in this folder, write ./${name}`);
  const text = yield* readScript(shell, path);
  const { file, calls, loops, line } = shell;
  const outer = shell.bash && parameters.length > 0 ? shell.parameters : undefined;
  Object.assign(shell, {
    file: path,
    calls: [...calls, { name: 'source', file, line, locals: undefined }],
    loops: shell.bash ? loops : 0,
  });
  if (outer) shell.parameters = parameters;
  try {
    const status = yield* call(shell.interpreter.runScript(shell, parseFor(shell, text)));
    if (shell.jump?.kind === 'return') shell.jump = undefined;
    return status;
  } catch (error) {
    if (!(error instanceof ShellSyntaxError)) throw error;
    throw new CommandError(`${path}: line ${error.line}: ${error.message}`, 2, error.hint);
  } finally {
    Object.assign(shell, { file, calls, loops, line });
    if (outer && shell.parameters === parameters) shell.parameters = outer;
  }
}

export const CONTROL: Builtins = {
  ':': { run: () => 0, special: true },
  true: { run: () => 0 },
  false: { run: () => 1 },
  break: jump('break'),
  continue: jump('continue'),
  exit: { run: exit, special: true },
  return: { run: leave, special: true },
  eval: {
    run: (shell, args) =>
      call(shell.interpreter.evaluate(shell, args.slice(shell.bash && args[0] === '--' ? 1 : 0).join(' '))),
    special: true,
    runsCommands: true,
  },
  '.': { run: source, special: true, runsCommands: true },
  source: { run: source, bashOnly: true, runsCommands: true },
};
