import { encodeName } from '../../io/index.js';
import { type Fingerprint, FINGERPRINT_PLACES } from '../simd.js';
import { ASCII_END, type CharacterSet } from './characters.js';
import type { Tree } from './tree.js';

/**
 * Something that every line with a match contains. It is a JavaScript pattern for text with a character for each
 * byte, and V8 finds it several times faster than our automaton reads. It is so made that V8 never goes back over
 * more than one run of a set, so the search takes linear time.
 */
export interface Clue {
  readonly source: string;
  /** Its bytes, if it is plain text. */
  readonly literal: string | undefined;
  /** A line that contains it also fits one of these. */
  readonly fingerprints: readonly Fingerprint[];
  /** Whether every line that contains it has a match. */
  readonly isProof: boolean;
  /** Roughly how rare it is, in bits. */
  readonly worth: number;
}

export interface ClueRules {
  /** `ascii` is UTF-8 that has no byte above 127. */
  readonly encoding: 'ascii' | 'utf8' | 'bytes';
  /** The byte that ends a line. */
  readonly terminator: number;
}

/** From `min` to `max` bytes, each one of `members`. */
interface Run {
  readonly members: readonly number[];
  readonly min: number;
  readonly max: number;
}

/** A tree laid out flat. A clue stands for a part that no run describes. */
type Piece = Run | Clue;

const NO_CLUE: Clue = { source: '', literal: undefined, fingerprints: [[]], isProof: false, worth: 0 };
const LARGEST_CHOICE = 24;
const LONGEST_CLUE = 256;
const UNROLLED_TURNS = 4;

const isRun = (piece: Piece | undefined): piece is Run => piece !== undefined && 'members' in piece;
const escapeByte = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

const worthOf = (members: readonly number[]): number => Math.max(0, 5 - Math.log2(members.length || 1));

/** The rarest few bytes in a row that the runs are sure to have. */
function fingerprintOf(runs: readonly Run[]): Fingerprint {
  let [best, bestWorth]: [Fingerprint, number] = [[], 0];
  let places: Fingerprint = [];
  for (const { members, min, max } of runs) {
    const least = Array<readonly number[]>(Math.min(min, FINGERPRINT_PLACES)).fill(members);
    for (const place of least) {
      places = [...places, place].slice(-FINGERPRINT_PLACES);
      const worth = places.reduce((sum, bytes) => sum + worthOf(bytes), 0);
      if (worth > bestWorth) [best, bestWorth] = [places, worth];
    }
    if (max > min) places = least;
  }
  return best;
}

function clueOfRuns(runs: readonly Run[]): Clue {
  const kept = runs.filter(({ max }) => max > 0).slice(0, LONGEST_CLUE);
  const isPlain = kept.every(({ members, min, max }) => members.length === 1 && min === max);
  const sources = kept.map(({ members, min, max }) => {
    const set = members.length === 1 ? escapeByte(members[0]!) : `[${members.map(escapeByte).join('')}]`;
    if (min === max && min <= UNROLLED_TURNS) return set.repeat(min);
    return `${set}{${min},${max === Infinity ? '' : max}}`;
  });
  return {
    source: sources.join(''),
    literal: isPlain
      ? kept.map(({ members, min }) => String.fromCharCode(members[0]!).repeat(min)).join('')
      : undefined,
    fingerprints: [fingerprintOf(kept)],
    isProof: runs.length <= LONGEST_CLUE,
    worth: kept.reduce((sum, { members, min }) => sum + min * worthOf(members), 0),
  };
}

class ClueFinder {
  readonly #rules: ClueRules;
  readonly #members = new Map<CharacterSet, number[]>();

  constructor(rules: ClueRules) {
    this.#rules = rules;
  }

  find(tree: Tree): Clue {
    const pieces: Piece[] = [];
    const isWhole = this.#layOut(tree, pieces);
    const clues: Clue[] = [];
    let runs: Run[] = [];
    const cut = (): void => {
      if (runs.length > 0) clues.push(clueOfRuns(runs));
      runs = [];
    };
    pieces.forEach((piece, index) => {
      if (!isRun(piece)) {
        cut();
        clues.push(piece);
        return;
      }
      const isFencedBy = (other: Piece | undefined): boolean =>
        isRun(other) && other.min > 0 && !other.members.some((byte) => piece.members.includes(byte));
      if (piece.min === piece.max || (isFencedBy(pieces[index - 1]) && isFencedBy(pieces[index + 1]))) {
        runs.push(piece);
        return;
      }
      // Only the bytes that it must have count, once for what comes before it and once for what follows.
      const least = { ...piece, max: piece.min };
      runs.push(least);
      if (index === 0 || index === pieces.length - 1) return;
      cut();
      runs.push(least);
    });
    cut();
    const best = clues.reduce(
      (first, other) => (other.worth > first.worth ? other : first),
      clues[0] ?? NO_CLUE,
    );
    return { ...best, isProof: best.isProof && isWhole && clues.length === 1 };
  }

  /** Returns whether the pieces say all that the tree does. */
  #layOut(tree: Tree, pieces: Piece[]): boolean {
    switch (tree.kind) {
      case 'set':
        return this.#layOutSet(tree.set, 1, 1, pieces);
      case 'sequence':
        return tree.items.reduce((isWhole, item) => this.#layOut(item, pieces) && isWhole, true);
      case 'group':
        return this.#layOut(tree.item, pieces);
      case 'choice':
        pieces.push(
          tree.items.length > LARGEST_CHOICE || tree.items.length === 0 ? NO_CLUE : this.#either(tree.items),
        );
        return true;
      case 'repeat': {
        const { item, min, max } = tree;
        if (item.kind === 'set') return this.#layOutSet(item.set, min, max, pieces);
        let isWhole = true;
        let turns = 0;
        for (; turns < Math.min(min, UNROLLED_TURNS) && pieces.length < LONGEST_CLUE; turns++)
          isWhole = this.#layOut(item, pieces) && isWhole;
        if (turns < max) pieces.push(NO_CLUE);
        return isWhole;
      }
      case 'reference':
      case 'atomic':
        pieces.push(NO_CLUE);
    }
    return false;
  }

  #either(branches: readonly Tree[]): Clue {
    const clues = branches.map((branch) => this.find(branch));
    if (clues.flatMap(({ fingerprints }) => fingerprints).length > LARGEST_CHOICE) return NO_CLUE;
    return {
      source: clues.map(({ source }) => source).join('|'),
      literal: undefined,
      fingerprints: clues.flatMap(({ fingerprints }) => fingerprints),
      isProof: clues.every(({ isProof }) => isProof),
      worth: Math.max(0, Math.min(...clues.map(({ worth }) => worth)) - Math.log2(clues.length)),
    };
  }

  #layOutSet(set: CharacterSet, min: number, max: number, pieces: Piece[]): boolean {
    const { encoding, terminator } = this.#rules;
    const isMultibyte = encoding === 'utf8' && set.isWide;
    if (isMultibyte && set.only !== undefined && min === 1 && max === 1) {
      const character = String.fromCodePoint(set.only);
      for (const byte of encodeName(character)) pieces.push({ members: [byte], min, max });
      return character.isWellFormed();
    }
    let members = this.#members.get(set);
    if (!members) {
      members = [];
      for (let byte = 0; byte < (set.isWide && encoding !== 'ascii' ? 256 : ASCII_END); byte++)
        if (byte !== terminator && ((isMultibyte && byte >= ASCII_END) || set.has(byte))) members.push(byte);
      this.#members.set(set, members);
    }
    pieces.push({ members, min, max: isMultibyte ? 4 * max : max });
    return !isMultibyte;
  }
}

export function findClue(tree: Tree, rules: ClueRules): Clue {
  return new ClueFinder(rules).find(tree);
}
