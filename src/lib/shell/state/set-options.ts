import { CommandError } from './errors.js';
import { findOption, type Options } from './options.js';

export interface ReadOptions {
  changes: Options;
  /** Those of `extra` that were given. */
  letters: string;
  /** Set by a `-o` or `+o` with no name after it. */
  listing: '-' | '+' | undefined;
  operands: string[];
  /** `--`, or `-`. */
  ending: string | undefined;
}

/** Reads the options of `set` and of the shell's own command line, which also takes the letters in `extra`. */
export function readOptions(args: readonly string[], bash: boolean, extra = ''): ReadOptions {
  const read: ReadOptions = {
    changes: {},
    letters: '',
    listing: undefined,
    operands: [...args],
    ending: undefined,
  };
  const { operands } = read;
  while (read.ending === undefined && /^[-+]/.test(operands[0] ?? '')) {
    const word = operands.shift()!;
    const sign = word[0] as '-' | '+';
    if (word === '--' || word === '-') read.ending = word;
    else if (word.startsWith('--')) throw new CommandError(`unknown option '${word}'`, 2);
    for (const letter of read.ending ? '' : word.slice(1)) {
      const name = letter === 'o' ? operands.shift() : letter;
      if (name === undefined) read.listing = sign;
      else if (extra.includes(letter)) read.letters += sign === '-' ? letter : '';
      else {
        const option = letter === 'o' && name.length < 2 ? undefined : findOption(bash, name);
        if (!option)
          throw new CommandError(`unknown option '${sign}${letter === 'o' ? 'o ' : ''}${name}'`, 2);
        read.changes[option] = sign === '-';
      }
    }
  }
  return read;
}
