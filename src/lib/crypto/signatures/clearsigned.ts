import { BadFormatError } from '../../errors/index.js';

/* OpenPGP's cleartext framework (RFC 9580, section 7). What is verified and what is then read both come from here. */

export const CLEARSIGNED_BEGIN = '-----BEGIN PGP SIGNED MESSAGE-----';
const SIGNATURE_BEGIN = '-----BEGIN PGP SIGNATURE-----';
const SIGNATURE_END = '-----END PGP SIGNATURE-----';

export interface Clearsigned {
  /** The signed lines, without the escapes and the blanks at their ends, which no signature covers. */
  lines: string[];
  /** The index of the first of them in the whole text. */
  start: number;
  /** The armored signature. */
  signature: string;
  /** How many lines before and after the frame are not blank. */
  unsigned: number;
}

function withoutEndBlanks(line: string): string {
  let end = line.length;
  while (end > 0 && ' \t\r'.includes(line[end - 1]!)) end--;
  return line.slice(0, end);
}

export function beginsClearsigned(line: string): boolean {
  return line.startsWith(CLEARSIGNED_BEGIN) && withoutEndBlanks(line) === CLEARSIGNED_BEGIN;
}

/** Returns nothing if the lines hold no clearsigned message. */
export function findClearsigned(text: readonly string[]): Clearsigned | undefined {
  const begin = text.findIndex(beginsClearsigned);
  if (begin < 0) return undefined;
  const lines = text.map(withoutEndBlanks);
  let start = begin + 1;
  while (/^Hash: [\w, -]+$/.test(lines[start] ?? '')) start++;
  const signature = lines.indexOf(SIGNATURE_BEGIN, start);
  const end = lines.indexOf(SIGNATURE_END, signature);
  if (signature < 0 || end < 0) throw new BadFormatError('the clearsigned text is cut short');
  // No signature covers the headers, so any other could pass for signed text.
  if (lines[start++] !== '')
    throw new BadFormatError(`line ${start} of the clearsigned text is a header other than Hash`);
  return {
    lines: lines.slice(start, signature).map((line) => (line === '-' ? '' : line.replace(/^- /, ''))),
    start,
    signature: lines.slice(signature, end + 1).join('\n'),
    unsigned: lines.filter((line, index) => line !== '' && (index < begin || index > end)).length,
  };
}

/** The signed lines after enough blank ones that they keep their numbers. */
export function signedLinesInPlace({ lines, start }: Pick<Clearsigned, 'lines' | 'start'>): string[] {
  return new Array<string>(start).fill('').concat(lines);
}
