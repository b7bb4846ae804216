import { mentionInWord } from './clues.js';

/** The parts of an entry, before its digest is read. */
export interface EntryText {
  digest: string;
  /** The algorithm, as written. */
  tag?: string | undefined;
  name?: string | undefined;
}

/** `SHA256 (name) = digest` from the BSDs and coreutils, and `SHA2-256(name)= digest` from OpenSSL. */
const TAGGED = /^(?:HMAC-)?([a-z][\w/-]{1,15}) ?\((.+)\) ?= ?([^\s()]+(?: [\da-f]{2,8}){0,63})\s*$/is;
/** The digest, a blank, and then a blank or `*` that some writers leave out. */
const DIGEST_FIRST = /^(\S{16,})(?:[ \t]{0,2}$|[ \t][ *]?(.+)$)/s;
/** The same with the digest in groups of one size. */
const SPACED_FIRST =
  /^((?:[\da-f]{2} ){15,63}[\da-f]{2}|(?:[\da-f]{4} ){7,31}[\da-f]{4}|(?:[\da-f]{8} ){3,15}[\da-f]{8}) [ *]?(.+)$/is;
/** A row of Get-FileHash's table, and of its CSV. */
const TAG_FIRST =
  /^([a-z][\w-]{1,15})(?: ?[:=][ \t]*|[ \t]+)([\da-f]{32,}(?:\.\.\.|\u2026)?)(?:[ \t]+(.*))?$/is;
const CSV_ROW = /^"(\w{2,16})","([\da-f]{32,})","(.*)"$/is;
const HEX = /^(?:[\w-]{1,16}:)?[\da-f]{32,}$/i;

function readTagged(line: string): EntryText | undefined {
  const match = TAGGED.exec(line);
  return match ? { tag: match[1], name: match[2], digest: match[3]!.replaceAll(' ', '') } : undefined;
}

function readDigestFirst(line: string): EntryText | undefined {
  const match = DIGEST_FIRST.exec(line) ?? SPACED_FIRST.exec(line);
  return match ? { digest: match[1]!.replaceAll(' ', ''), name: match[2] } : undefined;
}

function readTagFirst(line: string): EntryText | undefined {
  const [, tag = '', digest = '', name] = TAG_FIRST.exec(line) ?? CSV_ROW.exec(line) ?? [];
  return mentionInWord(tag) && { tag, digest, name: name?.trimEnd() || undefined };
}

/** `name DIGEST`, `name: DIGEST` or `name = DIGEST`. Only hex will do, or any sentence might pass. */
function readNameFirst(line: string): EntryText | undefined {
  const text = line.trimEnd();
  const gap = Math.max(text.lastIndexOf(' '), text.lastIndexOf('\t'));
  const [name, digest] = [
    text
      .slice(0, gap)
      .trimEnd()
      .replace(/:$| =$/, ''),
    text.slice(gap + 1),
  ];
  const isOtherFormat = /^[\da-f]{30,}(\s|$)/i.test(name) || TAGGED.test(line);
  return gap > 0 && HEX.test(digest) && !isOtherFormat ? { digest, name } : undefined;
}

/** The ways to write an entry on one line, in the order to try them. */
export const LINE_FORMATS = [readTagged, readDigestFirst, readTagFirst, readNameFirst];

/** Undoes coreutils' escapes. Returns nothing for one that it never writes. */
export function unescapeName(name: string): string | undefined {
  if (name.replaceAll(/\\[\\nr]/g, '').includes('\\')) return undefined;
  return name.replaceAll(/\\(.)/g, (_, letter) => (letter === 'n' ? '\n' : letter === 'r' ? '\r' : '\\'));
}
