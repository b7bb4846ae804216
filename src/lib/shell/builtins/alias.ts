import { singleQuote } from '../../io/index.js';
import type { Shell } from '../state/shell.js';
import type { Work } from '../state/work.js';
import { type Builtins, takeFlags } from './builtin.js';

function* alias(shell: Shell, args: string[]): Work<number> {
  if (shell.bash) takeFlags(args, 'p');
  let status = 0;
  for (const arg of args.length > 0 ? args : [...shell.aliases.keys()].sort()) {
    const at = arg.indexOf('=', 1);
    const value = shell.aliases.get(arg);
    if (at !== -1) shell.aliases = new Map(shell.aliases).set(arg.slice(0, at), arg.slice(at + 1));
    else if (value !== undefined)
      yield* shell.print(`${shell.bash ? 'alias ' : ''}${arg}=${singleQuote(value)}\n`);
    else {
      yield* shell.report({ message: `alias: ${arg}: not found` });
      status = 1;
    }
  }
  return status;
}

function* unalias(shell: Shell, args: string[]): Work<number> {
  const aliases = new Map(takeFlags(args, 'a').has('a') ? [] : shell.aliases);
  const missing = args.filter((name) => !aliases.delete(name));
  shell.aliases = aliases;
  for (const name of missing) yield* shell.report({ message: `unalias: ${name}: not found` });
  return Number(missing.length > 0);
}

export const ALIASES: Builtins = { alias: { run: alias }, unalias: { run: unalias } };
