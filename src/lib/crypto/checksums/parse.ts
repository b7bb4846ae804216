import { decodeText, splitLines } from '../../io/index.js';
import { findHashAlgorithm, type HashAlgorithm } from '../hash/algorithms.js';
import { type Digest, type DigestClues, readDigest } from '../hash/digest.js';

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

export interface ChecksumList {
  readonly entries: ChecksumEntry[];
  readonly problems: ChecksumProblem[];
}

export interface ChecksumListOptions {
  /** The list's own path, which may tell the algorithm (`B2SUMS`) and the file (`x.sha256`). */
  name?: string | undefined;
  /** The algorithm of every entry. Default: from each line's tag, the list's name or the digest's length. */
  algorithm?: HashAlgorithm | undefined;
  /** Entries end with NUL, and names are not escaped. */
  zero?: boolean | undefined;
}

const ALGORITHM_WORD = String.raw`md5|sha(?:[23]?[-_]?(?:224|256|384|512)|-?1)|b2|blake2b?|r(?:ipe)?md-?160`;
/** `SHA256 (name) = digest` from the BSDs and coreutils, and `SHA2-256(name)= digest` from OpenSSL. */
const TAGGED = /^(?:HMAC-)?([a-z][\w/-]{1,15}) ?\((.+)\) ?= ?([^\s()]+)\s*$/is;
/** The digest, a blank, and then a blank or `*` that some writers leave out. */
const UNTAGGED = /^(\S{16,})(?:[ \t]{0,2}$|[ \t][ *]?(.+)$)/s;

function algorithmInName(name: string): HashAlgorithm | undefined {
  const words = new RegExp(`(?<![a-z\\d])(?:${ALGORITHM_WORD})(?=(?:sums?)?(?![a-z\\d]))`, 'gi');
  return findHashAlgorithm(baseName(name).match(words)?.at(-1) ?? '');
}

function subjectOfName(name: string): string | undefined {
  const ending = `\\.(?:(?:${ALGORITHM_WORD}|sha|check)(?:sums?)?|sum|digest|hash)(?:\\.txt)?$`;
  return new RegExp(`^(.*[^/])${ending}`, 'is').exec(name)?.[1];
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

function unescapeName(name: string): string | undefined {
  if (name.replaceAll(/\\[\\nr]/g, '').includes('\\')) return undefined;
  return name.replaceAll(/\\(.)/g, (_, letter) => (letter === 'n' ? '\n' : letter === 'r' ? '\r' : '\\'));
}

/** Returns the digest and name on a line, or the reason why it has none. */
function readLine(line: string, clues: DigestClues): (Digest & { path: string | undefined }) | string {
  const escaped = line.startsWith('\\');
  const body = escaped ? line.slice(1) : line;
  const tagged = TAGGED.exec(body);
  const [text, name] = tagged ? [tagged[3], tagged[2]] : (UNTAGGED.exec(body) ?? []).slice(1);
  if (text === undefined) return 'it does not start with a digest';
  const digest = readDigest(text, clues, tagged?.[1]);
  if (typeof digest === 'string') return digest;
  const path = escaped && name !== undefined ? unescapeName(name) : name;
  if (path === undefined && name !== undefined) return 'the name has a bad escape';
  return path?.includes('\0') ? 'the name holds a NUL' : { ...digest, path };
}

/** Makes a reader for the lines of one list, to be given each in turn. It returns nothing for a blank or comment. */
export function createLineReader({
  name = '',
  algorithm,
}: ChecksumListOptions): (text: string) => ChecksumEntry | ChecksumProblem | undefined {
  const clues = { required: algorithm, likely: algorithmInName(name) };
  const subject = subjectOfName(name);
  let line = 0;
  return (text) => {
    line++;
    // This also drops the byte-order mark that joining two lists leaves in the middle.
    const trimmed = text.trimStart();
    if (trimmed === '' || trimmed.startsWith('#')) return undefined;
    const read = readLine(trimmed, clues);
    if (typeof read === 'string') return { line, reason: read };
    return { algorithm: read.algorithm, hex: read.hex, path: read.path ?? subject, line };
  };
}

/**
 * Reads a list in the format of `sha256sum`, the BSDs or `openssl dgst`. Bytes may be UTF-8 or UTF-16. Lines
 * that cannot be read are returned as `problems`, which the caller must not pass over in silence.
 *
 * @example
 * const { entries, problems } = parseChecksumList(await readFile('SHA256SUMS'), { name: 'SHA256SUMS' });
 */
export function parseChecksumList(
  list: string | Uint8Array,
  options: ChecksumListOptions = {},
): ChecksumList {
  const text = typeof list === 'string' ? list : decodeText(list);
  const read = createLineReader(options);
  const parsed: ChecksumList = { entries: [], problems: [] };
  for (const line of options.zero ? text.split('\0') : splitLines(text)) {
    const result = read(line);
    if (result && 'reason' in result) parsed.problems.push(result);
    else if (result) parsed.entries.push(result);
  }
  return parsed;
}
