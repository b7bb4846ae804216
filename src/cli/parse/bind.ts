import { type Interfaces, Parser } from '@oclif/core';
import { toSundryError } from '../../lib/errors/index.js';
import { didYouMean } from '../../lib/errors/internal.js';
import { UsageError } from '../errors.js';
import type { FlagTable, ScannedLine } from './scan.js';
import { StrayWordError } from './stray-word.js';

export type ArgTable = Readonly<Record<string, Interfaces.Arg<unknown>>>;

/** Goes before each value so that oclif cannot take it for a flag. No real argument holds a NUL. */
const GUARD = '\0';

function checkChoice(value: string, choices: readonly string[] | undefined, place: string): void {
  if (!choices || choices.includes(value)) return;
  const hint = [didYouMean(value, choices), `choose from ${choices.join(', ')}`].filter(Boolean).join(' Or ');
  throw new UsageError(`unknown value '${value}' for ${place}`, { hint });
}

/** Flags that take the guard off their value, and hand a failure over before oclif rewrites its message. */
function guardFlags(table: FlagTable, onFailure: (error: UsageError) => void): FlagTable {
  const entries = Object.entries(table).map(([name, flag]): [string, Interfaces.Flag<unknown>] => {
    if (flag.type === 'boolean') return [name, flag];
    const parse = async (guarded: string, context: Parameters<typeof flag.parse>[1]): Promise<unknown> => {
      try {
        return await flag.parse(guarded.slice(GUARD.length), context, flag);
      } catch (cause) {
        const { message, hint } = toSundryError(cause);
        return onFailure(new UsageError(`--${name}: ${message}`, { hint, cause }));
      }
    };
    return [name, { ...flag, parse, options: undefined, multipleNonGreedy: true }];
  });
  return Object.fromEntries(entries);
}

/** oclif's time grows with the table, and a flag that was not typed matters only if it has a default or is needed. */
function flagsInPlay(table: FlagTable, line: ScannedLine): FlagTable {
  const typed = new Set(line.flags.map(({ name }) => name));
  const matters = ([name, flag]: [string, Interfaces.Flag<unknown>]): boolean =>
    typed.has(name) ||
    flag.default !== undefined ||
    Boolean(flag.required ?? flag.exactlyOne ?? flag.atLeastOne ?? flag.env);
  return Object.fromEntries(Object.entries(table).filter(matters));
}

/** oclif's complaint as one line, without the flag's value, which may be a secret. */
function toUsageError(error: Error & { parse?: unknown }): UsageError {
  const lines = error.message.replace(/\x1b\[\d+m/g, '').replace(/^The following errors? occurred:\s*/, '');
  const message = lines
    .replace(/^(--[\w-]+)(=.*?)? cannot also be provided when using/s, '$1 cannot be used with')
    .split('\n')[0]!;
  return new UsageError(
    message.replace(/^./, (first) => first.toLowerCase()).replace('required flag ', 'flag --'),
  );
}

/** Checks the operands, and keeps back from oclif all but one of a long list, on which it takes quadratic time. */
function splitOperands(operands: string[], table: ArgTable): { single: string[]; list?: [string, string[]] } {
  const args = Object.entries(table);
  const missing = args.slice(operands.length).find(([, arg]) => arg.required);
  if (missing) throw new UsageError(`missing ${missing[0].toUpperCase()}`);

  const at = args.findIndex(([, arg]) => arg.multiple);
  const extra = operands.length - args.length;
  const stray = at === -1 ? operands[args.length] : undefined;
  if (stray !== undefined) throw new StrayWordError(`unexpected argument '${stray}'`, stray, 'operand');
  const listed = at !== -1 && extra >= 0;
  const single = listed ? operands.toSpliced(at + 1, extra) : operands;
  single.forEach((operand, i) => checkChoice(operand, args[i]![1].options, args[i]![0].toUpperCase()));
  return listed ? { single, list: [args[at]![0], operands.slice(at, at + extra + 1)] } : { single };
}

/** Has oclif turn a scanned line into typed values, with its defaults and its rules between flags. */
export async function bindLine(
  line: ScannedLine,
  flags: FlagTable,
  args: ArgTable,
): Promise<Interfaces.ParserOutput> {
  const words = line.flags.flatMap(({ name, value }) => {
    if (typeof value === 'boolean') return value ? `--${name}` : `--no-${name}`;
    checkChoice(value, (flags[name] as Interfaces.OptionFlag<unknown>).options, `--${name}`);
    return [`--${name}`, GUARD + value];
  });
  const { single, list } = splitOperands(line.operands, args);

  let failure: UsageError | undefined;
  const parsed = await Parser.parse([...words, '--', ...single], {
    flags: guardFlags(flagsInPlay(flags, line), (error) => (failure ??= error)),
    args: Object.fromEntries(
      Object.entries(args).map(([name, arg]) => [name, { ...arg, ignoreStdin: true }]),
    ),
  }).catch((error: Error) => {
    throw failure ?? toUsageError(error);
  });
  if (failure) throw failure;
  if (list) parsed.args[list[0]] = list[1];
  return { ...parsed, argv: line.operands };
}
