import { decodeText, splitLines } from '../../io/index.js';
import { hideAssumed } from '../hash/digest.js';
import { findClearsigned, signedLinesInPlace } from '../signatures/openpgp/clearsigned.js';
import { blankEmbeddedSignature } from '../signatures/signify.js';
import { type ChecksumEntry, type ChecksumListOptions, type ChecksumProblem, ListReader } from './reader.js';

export interface ChecksumList {
  readonly entries: ChecksumEntry[];
  readonly problems: ChecksumProblem[];
  /** Present if the list is inside an OpenPGP or signify signature, which was not checked. Only the signed part was read. */
  readonly clearsigned?: true;
}

/**
 * Reads a list as `sha256sum`, the BSDs, `openssl dgst`, `gpg --print-md`, certutil or Get-FileHash write it. Bytes
 * may be UTF-8 or UTF-16. Lines that cannot be read are returned as `problems`, which the caller must not pass
 * over in silence.
 *
 * @example
 * const { entries, problems } = parseChecksumList(await readFile('SHA256SUMS'), { name: 'SHA256SUMS' });
 */
export function parseChecksumList(
  list: string | Uint8Array,
  options: ChecksumListOptions = {},
): ChecksumList {
  const whole = typeof list === 'string' ? list : decodeText(list);
  const text = blankEmbeddedSignature(whole, options.zero);
  const lines = options.zero ? text.split('\0') : splitLines(text);
  const clearsigned = options.zero ? undefined : findClearsigned(lines);
  const reader = new ListReader(options);
  const parsed: ChecksumList = {
    entries: [],
    problems: [],
    ...((clearsigned || text !== whole) && { clearsigned: true }),
  };
  for (const reading of [
    ...reader.read(clearsigned ? signedLinesInPlace(clearsigned) : lines),
    ...reader.end(),
  ]) {
    if ('reason' in reading) parsed.problems.push(reading);
    else parsed.entries.push(hideAssumed(reading));
  }
  return parsed;
}
