import { BadFormatError, IllegalArgumentError } from '../../errors/index.js';
import { asBuffer, type ByteSource, readTextChunks } from '../../io/index.js';

export const BYTE_ENCODINGS = ['base64', 'base64url', 'hex'] as const;

export type ByteEncoding = (typeof BYTE_ENCODINGS)[number];

export interface EncodeOptions {
  /** The characters in a line. With 0 there is no line end at all. Default: one line, however long. */
  wrap?: number | undefined;
}

export interface DecodeOptions {
  /** Take only the encoding's own alphabet, with its padding, and LF. Default: also blanks, and either base64. */
  strict?: boolean | undefined;
  /** Pass over whatever is not in the encoding's alphabet. */
  ignoreGarbage?: boolean | undefined;
}

const NEWLINE = 0x0a;
const NOT_IN_ALPHABET = { base64: /[^A-Za-z\d+/=]/, base64url: /[^\w=-]/, hex: /[^\da-f]/i };
const NOT_IN_EITHER_BASE64 = /[^\w+/=-]/;
/** Strings of this size die young, which keeps memory flat. */
const PIECE_BYTES = 48 * 1024;

function checkEncoding(encoding: ByteEncoding): void {
  if (!BYTE_ENCODINGS.includes(encoding))
    throw new IllegalArgumentError(`'${encoding}' is not one of ${BYTE_ENCODINGS.join(', ')}`);
}

async function* inPieces(source: ByteSource): AsyncGenerator<Buffer, void> {
  for await (const chunk of source)
    for (let at = 0; at < chunk.length; at += PIECE_BYTES)
      yield asBuffer(chunk).subarray(at, at + PIECE_BYTES);
}

/** Turns bytes into lines of text, in bounded memory. No input gives no output. */
export async function* encodeBytes(
  source: ByteSource,
  encoding: ByteEncoding,
  { wrap = Infinity }: EncodeOptions = {},
): AsyncGenerator<Uint8Array, void> {
  checkEncoding(encoding);
  if (!(wrap >= 0 && Math.floor(wrap) === wrap))
    throw new IllegalArgumentError('it must be a whole number, 0 or more', { argument: 'wrap' });
  const width = wrap || Infinity;
  let column = 0;
  const toLines = (bytes: Buffer): Buffer => {
    const text = bytes.toString(encoding);
    const breaks = Math.floor((column + text.length) / width);
    const lines = Buffer.allocUnsafe(text.length + breaks);
    // The text goes to the end, and each line moves down to make room for its line end.
    lines.write(text, breaks, 'latin1');
    let [from, to] = [breaks, 0];
    for (let length = width - column; from > to; length = width) {
      lines.copyWithin(to, from, (from += length));
      to += length;
      lines[to++] = NEWLINE;
    }
    column = (column + text.length) % width;
    return lines;
  };

  let held: Buffer = Buffer.alloc(0);
  for await (const piece of inPieces(source)) {
    const bytes = held.length > 0 ? Buffer.concat([held, piece]) : piece;
    const end = encoding === 'hex' ? bytes.length : bytes.length - (bytes.length % 3);
    held = Buffer.from(bytes.subarray(end));
    if (end > 0) yield toLines(bytes.subarray(0, end));
  }
  if (held.length > 0) yield toLines(held);
  if (column > 0 && wrap > 0) yield Buffer.of(NEWLINE);
}

/**
 * Turns text, saved in any way, back into bytes. Several encoded texts may follow each other. At a mistake, what
 * came before it is given, and then a `BadFormatError`.
 */
export async function* decodeBytes(
  source: ByteSource,
  encoding: ByteEncoding,
  { strict = false, ignoreGarbage = false }: DecodeOptions = {},
): AsyncGenerator<Uint8Array, void> {
  checkEncoding(encoding);
  const unit = encoding === 'hex' ? 2 : 4;
  const foreign =
    strict || ignoreGarbage || encoding === 'hex' ? NOT_IN_ALPHABET[encoding] : NOT_IN_EITHER_BASE64;
  const skipped = ignoreGarbage ? new RegExp(foreign, `g${foreign.flags}`) : strict ? /\n/g : /\s+/g;
  const mistake = (problem: string): BadFormatError => new BadFormatError(`the ${encoding} text ${problem}`);

  let held = '';
  for await (const chunk of readTextChunks(inPieces(source))) {
    const [text = '', rest] = (held + chunk.replace(skipped, '')).split(foreign, 2);
    const end = rest === undefined ? text.length - (text.length % unit) : text.length;
    held = text.slice(end);
    // Node stops at the first padding.
    for (const run of text.includes('=') ? text.slice(0, end).split(/(?<==)(?!=)/) : [text.slice(0, end)]) {
      yield Buffer.from(run, encoding);
      if (run.endsWith('=') && (run.length % unit !== 0 || run.endsWith('===')))
        throw mistake('has padding in the wrong place');
    }
    if (rest !== undefined) throw mistake('holds a character that is not in its alphabet');
  }
  if (held === '') return;
  yield Buffer.from(held, encoding);
  if (!/^[^=]{2,}=?$/.test(held) || (strict && encoding === 'base64')) throw mistake('is cut short');
}
