import { IllegalArgumentError } from '../../errors/index.js';
import {
  ASCII_END,
  changeCase,
  CharacterSet,
  type CharacterTest,
  foldCase,
  isStrayByte,
  NEWLINE,
} from './characters.js';

export type Tree =
  | { readonly kind: 'set'; readonly set: CharacterSet }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly Tree[] }
  | {
      readonly kind: 'repeat';
      readonly item: Tree;
      readonly min: number;
      readonly max: number;
      readonly lazy?: boolean;
    }
  | { readonly kind: 'group'; readonly item: Tree; readonly index: number }
  | { readonly kind: 'assertion'; readonly places: number }
  | { readonly kind: 'reference'; readonly index: number; readonly ignoreCase: boolean }
  // The rest are Perl's. A look-behind starts `back` characters earlier, and `keep` is \K.
  | { readonly kind: 'look'; readonly item: Tree; readonly back: number; readonly negated: boolean }
  | { readonly kind: 'atomic'; readonly item: Tree }
  | { readonly kind: 'keep' };

export interface ParsedPattern {
  readonly tree: Tree;
  readonly groups: number;
}

/** What lies on one side of a place in the text. */
export const Side = { edge: 0, newline: 1, word: 2, other: 3 } as const;

/** An assertion is the set of places where it holds, with a bit for each pair of sides. */
export const placeBit = (before: number, after: number): number => 1 << (before * 4 + after);

function assertion(holds: (before: number, after: number) => boolean): Tree & { kind: 'assertion' } {
  let places = 0;
  for (const before of Object.values(Side))
    for (const after of Object.values(Side)) if (holds(before, after)) places |= placeBit(before, after);
  return { kind: 'assertion', places };
}

export const ASSERTIONS = {
  start: assertion((before) => before === Side.edge),
  end: assertion((_, after) => after === Side.edge),
  lineStart: assertion((before) => before <= Side.newline),
  lineEnd: assertion((_, after) => after <= Side.newline),
  boundary: assertion((before, after) => (before === Side.word) !== (after === Side.word)),
  noBoundary: assertion((before, after) => (before === Side.word) === (after === Side.word)),
  wordStart: assertion((before, after) => before !== Side.word && after === Side.word),
  wordEnd: assertion((before, after) => before === Side.word && after !== Side.word),
  noWordBefore: assertion((before) => before !== Side.word),
  noWordAfter: assertion((_, after) => after !== Side.word),
};

export const sequence = (items: readonly Tree[]): Tree =>
  items.length === 1 ? items[0]! : { kind: 'sequence', items };
export const choice = (items: readonly Tree[]): Tree =>
  items.length === 1 ? items[0]! : { kind: 'choice', items };

export function badPattern(source: string, reason: string, hint?: string): never {
  throw new IllegalArgumentError(`bad pattern '${source}': ${reason}`, { hint });
}

/** Makes the sets of one pattern, under its rules for case and bytes. */
export class SetMaker {
  readonly ignoreCase: boolean;
  readonly bytes: boolean;
  readonly #literals = new Map<number, Tree>();
  readonly #wildcards: Tree[] = [];

  constructor(ignoreCase: boolean, bytes: boolean) {
    this.ignoreCase = ignoreCase;
    this.bytes = bytes;
  }

  /** The same object for the same character. */
  literal(typed: number): Tree {
    const { bytes, ignoreCase } = this;
    const code = ignoreCase ? foldCase(typed, bytes) : typed;
    let tree = this.#literals.get(code);
    if (!tree) {
      const set =
        ignoreCase && changeCase(code, 'upper', bytes) !== code
          ? new CharacterSet((other) => foldCase(other, bytes) === code, code >= ASCII_END)
          : new CharacterSet((other) => other === code, code >= ASCII_END, code);
      this.#literals.set(code, (tree = { kind: 'set', set }));
    }
    return tree;
  }

  members(test: CharacterTest, isWide: boolean, negated = false): Tree & { kind: 'set' } {
    const { bytes, ignoreCase } = this;
    const has: CharacterTest = ignoreCase
      ? (code) => {
          const folded = foldCase(code, bytes);
          return test(code) || test(folded) || test(changeCase(folded, 'upper', bytes));
        }
      : test;
    const set = new CharacterSet(
      negated ? (code) => !has(code) && !isStrayByte(code) : has,
      isWide || negated,
    );
    return { kind: 'set', set };
  }

  any(takesNewline: boolean): Tree {
    return (this.#wildcards[Number(takesNewline)] ??= this.members(
      (code) => !takesNewline && code === NEWLINE,
      true,
      true,
    ));
  }
}
