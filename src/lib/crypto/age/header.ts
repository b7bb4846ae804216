import { BadFormatError, LimitError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { type ByteSource, peek } from '../../io/index.js';
import { decodeBase64, encodeBase64 } from '../bytes.js';
import { DecryptionError } from '../errors.js';
import { hmac } from '../hash/hash.js';
import { AGE_HEADER_LIMIT, RECIPIENT_LIMIT } from '../limits.js';
import { skipBytes } from '../streams.js';
import { deriveKey } from './wrap.js';

/** The file key, wrapped for one recipient. */
export interface Stanza {
  type: string;
  args: string[];
  body: Uint8Array;
}

export interface Header {
  stanzas: Stanza[];
  mac: Uint8Array;
  /** The whole header as it was read. */
  bytes: Buffer;
}

const VERSION_LINE = 'age-encryption.org/v1';
const MAC_MARK = '\n---';
/** What follows the mark, which the MAC does not cover: a space, 32 bytes in base64 and a newline. */
const MAC_TAIL = 45;
const COLUMNS = 64;

export function badHeader(reason: string): BadFormatError {
  return new BadFormatError(`the age header is damaged: ${reason}`);
}

function macOf(fileKey: Uint8Array, covered: Uint8Array | string): ReturnType<typeof hmac> {
  return hmac('sha256', deriveKey(fileKey, '', 'header'), covered);
}

export function formatHeader(stanzas: readonly Stanza[], fileKey: Uint8Array): Buffer {
  const lines = stanzas.flatMap(({ type, args, body }) => [
    ['->', type, ...args].join(' '),
    // A body ends with a line that is not full, so perhaps with an empty one.
    encodeBase64(body, false).replaceAll(/.{64}/g, '$&\n'),
  ]);
  const covered = [VERSION_LINE, ...lines].join('\n') + MAC_MARK;
  checkLimit(AGE_HEADER_LIMIT, covered.length + MAC_TAIL);
  return Buffer.from(`${covered} ${encodeBase64(macOf(fileKey, covered), false)}\n`);
}

export function verifyHeader({ bytes, mac }: Header, fileKey: Uint8Array): void {
  if (!macOf(fileKey, bytes.subarray(0, -MAC_TAIL)).equals(mac))
    throw new DecryptionError('the age header has been changed: its MAC is wrong');
}

function parseStanzas(lines: string[]): Stanza[] {
  const stanzas: Stanza[] = [];
  for (let at = 1; at < lines.length;) {
    const [arrow, type, ...args] = lines[at]!.split(' ');
    if (arrow !== '->' || type === undefined || ![type, ...args].every((word) => /^[!-~]+$/.test(word)))
      throw badHeader(`line ${at + 1} does not start a recipient`);
    const first = ++at;
    while (lines[at]?.length === COLUMNS) at++;
    const ended = (lines[at]?.length ?? Infinity) < COLUMNS;
    const body = ended && decodeBase64(lines.slice(first, ++at).join(''), false);
    if (!body) throw badHeader(`the recipient on line ${first} has a malformed body`);
    checkLimit(RECIPIENT_LIMIT, stanzas.push({ type, args, body }));
  }
  if (stanzas.length === 0) throw badHeader('it has no recipients');
  return stanzas;
}

/** Reads the header at the start of `head`, or returns nothing if its end is not there. */
export function parseHeader(head: Buffer): Header | undefined {
  const version = /^age-encryption\.org\/(v[ -~]{1,20})\n/.exec(head.toString('latin1', 0, 64))?.[1];
  if (version && version !== 'v1') throw new BadFormatError(`the age format ${version} is not supported`);
  if (!version && head.length > VERSION_LINE.length)
    throw badHeader(`it does not start with ${VERSION_LINE}`);

  const mark = head.indexOf(MAC_MARK);
  const end = mark + MAC_MARK.length + MAC_TAIL;
  if (mark < 0 || end > head.length) return undefined;
  const stanzas = parseStanzas(head.toString('latin1', 0, mark).split('\n'));
  const mac = decodeBase64(/^ (.*)\n$/.exec(head.toString('latin1', end - MAC_TAIL, end))?.[1] ?? '', false);
  if (mac?.length !== 32) throw badHeader('its last line is malformed');
  return { stanzas, mac, bytes: head.subarray(0, end) };
}

/** Returns the header and what follows it. */
export async function readHeader(source: ByteSource): Promise<{ header: Header; rest: ByteSource }> {
  for (let wanted = 4096; ; wanted = Math.min(wanted * 8, AGE_HEADER_LIMIT.max)) {
    const peeked = await peek(source, wanted);
    source = peeked.source;
    const header = parseHeader(peeked.head);
    if (header) return { header, rest: skipBytes(source, header.bytes.length) };
    if (peeked.head.length < wanted) throw badHeader('it is cut short');
    if (wanted === AGE_HEADER_LIMIT.max) throw new LimitError(AGE_HEADER_LIMIT);
  }
}

/** A stanza's argument that must be so many bytes in base64. */
export function binaryArgument({ type, args }: Stanza, index: number, length: number): Buffer {
  const bytes = decodeBase64(args[index] ?? '', false);
  if (bytes?.length !== length) throw badHeader(`its ${type} recipient is malformed`);
  return bytes;
}

/** The stanzas of a type, each of which must have so many arguments and, if stated, so long a body. */
export function stanzasOfType(
  { stanzas }: Header,
  type: string,
  args: number,
  bodyLength?: number,
): Stanza[] {
  const found = stanzas.filter((stanza) => stanza.type === type);
  if (
    found.some(
      (stanza) => stanza.args.length !== args || stanza.body.length !== (bodyLength ?? stanza.body.length),
    )
  )
    throw badHeader(`its ${type} recipient is malformed`);
  return found;
}
