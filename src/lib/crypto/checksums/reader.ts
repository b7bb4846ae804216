import type { HashAlgorithm } from '../hash/algorithms.js';
import { readDigest } from '../hash/digest.js';
import type { Digest } from '../hash/types.js';
import { type Block, isDecoration, startBlock } from './blocks.js';
import { type Mention, mentionInComment, mentionInName, mentionInWord, subjectOfName } from './clues.js';
import { type EntryText, LINE_FORMATS, unescapeName } from './lines.js';

export interface ChecksumEntry extends Digest {
  /** The file as the list names it. A line that holds only a digest has none, unless the list is `FILE.sha256`. */
  readonly path: string | undefined;
  /** Counted from 1. */
  readonly line: number;
}

/** A line that is neither an entry, a comment nor blank. */
export interface ChecksumProblem {
  readonly line: number;
  readonly reason: string;
}

export interface ChecksumListOptions {
  /** The list's own path, which may tell the algorithm (`B2SUMS`) and the file (`x.sha256`). */
  name?: string | undefined;
  /** The algorithm of every entry. Default: from each line's tag, a heading, the list's name or the length. */
  algorithm?: HashAlgorithm | undefined;
  /** Entries end with NUL, and names are not escaped. */
  zero?: boolean | undefined;
}

export type Reading = ChecksumEntry | ChecksumProblem;

const NO_DIGEST = 'it does not start with a digest';
/** A lone CR ends a line where a digest or a comment follows it. Anywhere else it is part of a name. */
const CR_BEFORE_ENTRY = /\r(?:#|[^\r]{0,5000}?(?:[\da-f]{32}|(?:[\da-f]{2,8} ){4}))/i;

/** Reads the lines of one list, which it is given in order. */
export class ListReader {
  readonly #options: ChecksumListOptions;
  readonly #subject: string | undefined;
  readonly #named: Mention | undefined;
  #heading: Mention | undefined;
  #open: { block: Block; line: number } | undefined;
  #line = 0;

  constructor(options: ChecksumListOptions) {
    this.#options = options;
    this.#subject = subjectOfName(options.name ?? '');
    this.#named = mentionInName(options.name ?? '');
  }

  /** An entry that may go on is held back until a later line or {@link end}. */
  read(lines: readonly string[]): Reading[] {
    const readings: Reading[] = [];
    for (const text of lines) {
      const isSeveral = !this.#options.zero && text.includes('\r') && CR_BEFORE_ENTRY.test(text);
      if (!isSeveral) this.#readLine(text, readings);
      else for (const piece of text.split('\r')) this.#readLine(piece, readings);
    }
    return readings;
  }

  end(): Reading[] {
    if (!this.#open) return [];
    const { block, line } = this.#open;
    this.#open = undefined;
    if (block.digest) return [this.#toEntry({ ...block, name: block.name?.trimEnd() }, line)];
    // `SHA256:` on a line of its own is a heading.
    const heading = block.name === undefined && mentionInWord(block.tag ?? '');
    if (!heading) return [{ line, reason: NO_DIGEST }];
    this.#heading = heading;
    return [];
  }

  #readLine(text: string, readings: Reading[]): void {
    const line = ++this.#line;
    if (this.#open?.block.take(text)) return;
    if (this.#open) readings.push(...this.end());

    // This also drops the byte-order mark that joining two lists leaves in the middle.
    const trimmed = text.trimStart();
    if (trimmed === '') return;
    if (trimmed.startsWith('#')) return void (this.#heading = mentionInComment(trimmed) ?? this.#heading);

    const reading = this.#readWhole(trimmed, line);
    // The first line of a wrapped digest can pass for a shorter one and a name.
    const isPlain = !('reason' in reading) && !/^[\da-f]{2,8} /i.test(trimmed);
    const block = isPlain ? undefined : startBlock(trimmed);
    if (block) this.#open = { block, line };
    else if (isPlain || !isDecoration(trimmed)) readings.push(reading);
  }

  /** Reads a line in the first format that gives a digest, or says why the first that matched gave none. */
  #readWhole(text: string, line: number): Reading {
    const escaped = text.startsWith('\\');
    let problem: Reading | undefined;
    for (const readFormat of LINE_FORMATS) {
      const parts = readFormat(escaped ? text.slice(1) : text);
      if (!parts) continue;
      if (escaped && parts.name !== undefined && (parts.name = unescapeName(parts.name)) === undefined)
        return { line, reason: 'the name has a bad escape' };
      const reading = this.#toEntry(parts, line);
      if (!('reason' in reading)) return reading;
      problem ??= reading;
    }
    return problem ?? { line, reason: NO_DIGEST };
  }

  #toEntry({ digest: text, tag, name }: EntryText, line: number): Reading {
    if (/(?:\.\.\.|\u2026)$/.test(text)) return { line, reason: 'the table has cut the digest short' };
    const required = this.#options.algorithm;
    const clue = this.#heading ?? this.#named;
    const foreign = clue && !clue.algorithm ? clue.name : undefined;
    const likely = [this.#heading?.algorithm, this.#named?.algorithm];
    const digest = readDigest(text, { required, likely }, tag ?? (required ? undefined : foreign));
    if (typeof digest === 'string') return { line, reason: digest };
    if (name?.includes('\0')) return { line, reason: 'the name holds a NUL' };
    const { algorithm, hex } = digest;
    // A mismatch against `SHA256SUMS` is a changed file, and must not be put down to the algorithm.
    const assumed = digest.assumed && !likely.includes(algorithm);
    return { algorithm, hex, assumed, path: name ?? this.#subject, line };
  }
}
