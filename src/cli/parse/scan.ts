import type { Interfaces } from '@oclif/core';
import { didYouMean } from '../../lib/errors/internal.js';
import { UsageError } from '../errors.js';

export type FlagTable = Readonly<Record<string, Interfaces.Flag<unknown>>>;

/** One use of a flag. `name` is its key in the command's table, however it was spelled. */
export interface TypedFlag {
  name: string;
  /** For a switch, whether it is on. */
  value: string | boolean;
  /** How many operands were typed before it. */
  operandsBefore: number;
}

export interface ScannedLine {
  flags: TypedFlag[];
  /** The words that were read letter by letter, and are no flag as a whole. */
  groups: string[];
  operands: string[];
  /** How many operands stood before `--`, if that was typed. */
  operandsBeforeDashes?: number;
  help: boolean;
  version: boolean;
  /** The first mistake. Scanning goes on after it, since a later `--json` or `--help` still counts. */
  problem: UsageError | undefined;
}

export interface ScanRules {
  /** Everything from the first operand on is an operand. */
  operandEndsFlags: boolean;
  /** A word such as `-3d` is an operand, unless its digit is a flag. */
  negativeOperands: boolean;
}

const NEGATIVE = /^-\.?\d/;

/** Every way to type a flag, with the flag's name and whether that way turns it on. */
function listSpellings(table: FlagTable): Map<string, [name: string, on: boolean]> {
  const spellings = new Map<string, [string, boolean]>();
  for (const [name, flag] of Object.entries(table)) {
    for (const long of [name, ...(flag.aliases ?? [])]) {
      spellings.set(`--${long}`, [name, true]);
      if (flag.type === 'boolean' && flag.allowNo) spellings.set(`--no-${long}`, [name, false]);
    }
    for (const short of [flag.char, ...(flag.charAliases ?? [])])
      if (short) spellings.set(`-${short}`, [name, true]);
  }
  return spellings;
}

/**
 * Tells flags, their values and operands apart as getopt does. Left to itself, oclif refuses a value that
 * looks like a flag, drops the `=` of `-d=x`, and turns the `no` of `--force=no` into an operand.
 */
export function scanLine(argv: readonly string[], table: FlagTable, rules: ScanRules): ScannedLine {
  const spellings = listSpellings(table);
  const line: ScannedLine = {
    flags: [],
    groups: [],
    operands: [],
    help: false,
    version: false,
    problem: undefined,
  };
  const complain = (message: string, hint?: string): void =>
    void (line.problem ??= new UsageError(message, { hint }));
  let next = 0;

  /** Returns whether the rest of the word is used up. */
  const take = (spelling: string, attached: string | undefined): boolean => {
    const [name, on] = spellings.get(spelling) ?? [];
    if (name === undefined) {
      if (spelling === '--help') complain('--help takes no value');
      else
        complain(
          `unknown flag '${spelling}'`,
          adviseOnFlag(argv[next - 1]!, [...spellings.keys(), '--help']),
        );
      return true;
    }
    const operandsBefore = line.operands.length;
    if (table[name]!.type === 'boolean') {
      if (attached !== undefined && spelling.startsWith('--')) complain(`${spelling} takes no value`);
      line.flags.push({ name, value: on!, operandsBefore });
      return false;
    }
    const value = attached ?? argv[next++];
    if (value === undefined) complain(`${spelling} needs a value`);
    else line.flags.push({ name, value, operandsBefore });
    return true;
  };

  /** Where a command has its own `-h`, that is help only when nothing else is on the line. */
  const asksHelp = (word: string): boolean =>
    word === '--help' || (word === '-h' && (!spellings.has('-h') || argv.length === 1));
  const isNegative = (word: string): boolean =>
    rules.negativeOperands && NEGATIVE.test(word) && !spellings.has(word.slice(0, 2));

  while (next < argv.length) {
    const word = argv[next++]!;
    if (word === '--') {
      line.operandsBeforeDashes = line.operands.length;
      break;
    } else if (asksHelp(word)) {
      line.help = true;
    } else if (word === '--version' && !spellings.has(word)) {
      line.version = true;
    } else if (word.startsWith('--')) {
      const equals = word.indexOf('=');
      if (equals === -1) take(word, undefined);
      else take(word.slice(0, equals), word.slice(equals + 1));
    } else if (/^-./s.test(word) && !isNegative(word)) {
      if (!spellings.has(word)) line.groups.push(word);
      for (let at = 1; at < word.length; at++)
        if (take(`-${word[at]}`, word.slice(at + 1) || undefined)) break;
    } else {
      line.operands.push(word);
      if (rules.operandEndsFlags) break;
    }
  }
  line.operands = line.operands.concat(argv.slice(next));
  return line;
}

function adviseOnFlag(word: string, spellings: string[]): string | undefined {
  if (NEGATIVE.test(word)) return `if '${word}' is an operand, put -- before it`;
  const name = word.replace(/^-+|=.*/gs, '');
  const longs = spellings
    .filter((spelling) => spelling.startsWith('--'))
    .map((spelling) => spelling.slice(2));
  return name.length > 1 ? didYouMean(name, longs)?.replace("'", "'--") : undefined;
}

/** Keeps only the last use of each flag that takes one value. */
export function dropOverridden(typed: TypedFlag[], table: FlagTable): TypedFlag[] {
  const last = new Map(typed.map((use) => [use.name, use]));
  return typed.filter(
    (use) => (table[use.name] as { multiple?: boolean }).multiple || last.get(use.name) === use,
  );
}
