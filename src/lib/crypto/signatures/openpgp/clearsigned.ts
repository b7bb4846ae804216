import { BadFormatError } from '../../../errors/index.js';
import { decodeArmorBody } from './armor.js';
import { hashNumberOf, type Packet, SignatureType, signatureTypeOf, splitPackets } from './packets.js';

/*
 * OpenPGP's cleartext framework (RFC 9580, section 7). What is verified and what is then read both come from here.
 * The next program reads the whole file, so nothing in the frame may be free text that could pass for signed.
 */

export const CLEARSIGNED_BEGIN = '-----BEGIN PGP SIGNED MESSAGE-----';
const SIGNATURE_BEGIN = '-----BEGIN PGP SIGNATURE-----';
const SIGNATURE_END = '-----END PGP SIGNATURE-----';

const HASH_NUMBERS = new Map(
  Object.entries({
    MD5: 1,
    SHA1: 2,
    RIPEMD160: 3,
    SHA256: 8,
    SHA384: 9,
    SHA512: 10,
    SHA224: 11,
    'SHA3-256': 12,
    'SHA3-512': 14,
  }),
);
/** Signing programs put their name in these. A control character could make a line look like several. */
const SIGNATURE_HEADER = /^(?:Version|Comment|Charset):(?: [^\p{Cc}\u2028\u2029]*)?$/u;
const BODY_LINE = /^(?:[A-Za-z\d+/]+={0,2}|={1,2}|=[A-Za-z\d+/]{4})$/;
/** What a reader of checksum lists could take for a digest, in hex or base64. */
const DIGEST = /[\da-f]{32}|[a-z\d+/]{22}=/i;
const NEEDLESS_ESCAPE = /^- (?!-|From )/;

export interface Clearsigned {
  /** The signed lines, without the escapes and the blanks at their ends, which no signature covers. */
  lines: string[];
  /** The index of the first of them in the whole text. */
  start: number;
  /** The number of the first line that has text which is neither signed nor the format's own. */
  unsigned: number | undefined;
  /** The number of the signature block's first header. The format allows these, and no signature covers them. */
  header: number | undefined;
  /** Reads the signature block, and throws unless the frame is just what the format asks for. */
  readSignatures: () => Packet[];
}

function withoutEnd(line: string, blanks = ' \t\r'): string {
  let end = line.length;
  while (end > 0 && blanks.includes(line[end - 1]!)) end--;
  return line.slice(0, end);
}

export function beginsClearsigned(line: string): boolean {
  return line.startsWith(CLEARSIGNED_BEGIN) && withoutEnd(line) === CLEARSIGNED_BEGIN;
}

function badLine(index: number, problem: string): BadFormatError {
  return new BadFormatError(`line ${index + 1} of the clearsigned text ${problem}`);
}

/** Reads the lines between `begin` and `end`, which are those that mark the block. */
function readSignatureBlock(lines: readonly string[], begin: number, end: number): Packet[] {
  let body = begin + 1;
  while (SIGNATURE_HEADER.test(lines[body]!)) body++;
  for (let at = body; at < end; at++)
    if (at === body ? lines[at] !== '' : !BODY_LINE.test(lines[at]!))
      throw badLine(at, 'is in the signature block, and is no part of the signature');
  const what = 'the signature of the clearsigned text';
  const packets = splitPackets(decodeArmorBody(lines.slice(body + 1, end), what), what);
  if (packets.some((packet) => (signatureTypeOf(packet) ?? Infinity) > SignatureType.text))
    throw new BadFormatError(`${what} holds more than signatures`);
  return packets;
}

/** The Hash headers may be left out. If they are there, they name the hashes of the signatures and no more. */
function checkHashHeaders(lines: readonly string[], from: number, to: number, packets: Packet[]): void {
  const used = new Set(packets.map(hashNumberOf));
  const unnamed = new Set(used);
  for (let at = from; at < to; at++) {
    for (const name of lines[at]!.slice('Hash: '.length).split(/, ?/)) {
      const number = HASH_NUMBERS.get(name) ?? NaN;
      if (!used.has(number)) throw badLine(at, 'names something other than the hash of its signature');
      unnamed.delete(number);
    }
  }
  if (to > from && unnamed.size > 0) throw badLine(from, 'leaves out the hash of a signature');
}

/** Returns nothing if the lines hold no clearsigned message. */
export function findClearsigned(text: readonly string[]): Clearsigned | undefined {
  const begin = text.findIndex(beginsClearsigned);
  if (begin < 0) return undefined;
  const lines = text.map((line) => withoutEnd(line));
  let gap = begin + 1;
  while (lines[gap]?.startsWith('Hash: ')) gap++;
  const signature = lines.indexOf(SIGNATURE_BEGIN, gap);
  const end = lines.indexOf(SIGNATURE_END, signature);
  if (signature < 0 || end < 0) throw new BadFormatError('the clearsigned text is cut short');
  // No signature covers the headers, so any other could pass for signed text.
  if (lines[gap] !== '') throw badLine(gap, 'is a header other than Hash');

  const start = gap + 1;
  const signed = text.slice(start, signature);
  const stray = signed.findIndex((line) => line.startsWith('-----'));
  if (stray >= 0) throw badLine(start + stray, 'is an armor line inside the signed part');
  const unsigned = lines.findIndex((line, at) => {
    if (at < begin || at > end) return line !== '';
    return at > signature ? line.includes(':') && DIGEST.test(line) : NEEDLESS_ESCAPE.test(text[at]!);
  });
  return {
    // gpg counts NUL among the blanks.
    lines: signed.map((line) => withoutEnd(line.replace(/^- /, ''), ' \t\r\0')),
    start,
    unsigned: unsigned < 0 ? undefined : unsigned + 1,
    header: SIGNATURE_HEADER.test(lines[signature + 1]!) ? signature + 2 : undefined,
    readSignatures() {
      const packets = readSignatureBlock(lines, signature, end);
      checkHashHeaders(lines, begin + 1, gap, packets);
      return packets;
    },
  };
}

/** The signed lines after enough blank ones that they keep their numbers. */
export function signedLinesInPlace({ lines, start }: Pick<Clearsigned, 'lines' | 'start'>): string[] {
  return new Array<string>(start).fill('').concat(lines);
}
