/** An optional value must be attached to its flag. */
export type ValueRule = 'none' | 'required' | 'optional';

export interface FlagToken {
  readonly kind: 'flag';
  /** Such as `-C` or `--force`. */
  readonly spelling: string;
  readonly value: string | undefined;
  /** The word that it stands in. */
  readonly word: string;
  /** Whether that word is read letter by letter, as `-rf` and `-ofile` are. */
  readonly grouped: boolean;
  readonly problem: 'unknown' | 'needs a value' | 'takes no value' | undefined;
}

export type Token = FlagToken | { readonly kind: 'operand' | 'dashes'; readonly word: string };

export interface GetoptRules {
  /** What a flag takes, or nothing for one that is not known. A spelling such as `-nc` is matched as a whole word. */
  valueRuleOf(spelling: string): ValueRule | undefined;
  /** Everything from the first operand on is an operand. */
  operandEndsFlags?: boolean;
  /** For words that only look like flags. */
  isOperand?(word: string): boolean;
}

/**
 * Tells flags, their values and operands apart as getopt does, for our commands and for other tools' lines. A long
 * flag is never taken from its first letters: a tool may have another that starts so, and we may gain one.
 */
export function* getopt(argv: readonly string[], rules: GetoptRules): Generator<Token, void> {
  let next = 0;
  const read = (word: string, spelling: string, attached?: string, grouped = false): FlagToken => {
    const rule = rules.valueRuleOf(spelling);
    const value =
      rule === 'required' ? (attached ?? argv[next++]) : rule === 'optional' ? attached : undefined;
    let problem: FlagToken['problem'];
    if (rule === undefined) problem = 'unknown';
    else if (rule === 'required' && value === undefined) problem = 'needs a value';
    else if (rule === 'none' && attached !== undefined && !grouped) problem = 'takes no value';
    return { kind: 'flag', spelling, value, word, grouped, problem };
  };

  while (next < argv.length) {
    const word = argv[next++]!;
    if (word === '--') {
      yield { kind: 'dashes', word };
      break;
    }
    if (word.length < 2 || word[0] !== '-' || rules.isOperand?.(word)) {
      yield { kind: 'operand', word };
      if (rules.operandEndsFlags) break;
      continue;
    }
    const name = word.split('=', 1)[0]!;
    if (rules.valueRuleOf(word)) {
      yield read(word, word);
    } else if (word.startsWith('--') || (name.length > 2 && rules.valueRuleOf(name))) {
      yield read(word, name, name === word ? undefined : word.slice(name.length + 1));
    } else {
      for (let at = 1; at < word.length; at++) {
        const spelling = `-${word[at]}`;
        yield read(word, spelling, word.slice(at + 1) || undefined, true);
        if (rules.valueRuleOf(spelling) !== 'none') break;
      }
    }
  }
  while (next < argv.length) yield { kind: 'operand', word: argv[next++]! };
}
