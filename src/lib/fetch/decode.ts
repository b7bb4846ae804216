import type { Transform } from 'node:stream';
import { BadFormatError, SundryError, UnexpectedEofError } from '../errors/index.js';
import { checkLimit } from '../errors/internal.js';
import { peek } from '../io/index.js';
import { CurlCode, TransferError } from './errors.js';
import { membersOf, readContentLength, readTransferCodings } from './fields.js';
import { CONTENT_CODINGS_LIMIT } from './limits.js';
import type { UrlResponse } from './response.js';
import type { TransportResponse } from './transport.js';

type Chunks = AsyncIterable<Uint8Array>;

const SETTINGS = { chunkSize: 256 * 1024 };

/** The codings that can be undone. */
export const CODINGS: readonly string[] = ['deflate', 'gzip', 'br', 'zstd'];

/** An `Accept-Encoding` value without the codings that cannot be undone. */
export function trimCodings(accepted: string): string {
  const known = [...CODINGS, 'x-gzip', 'identity', '*'];
  const kept = accepted
    .split(',')
    .filter((entry) => known.includes(entry.split(';')[0]!.trim().toLowerCase()));
  return kept.join(',').trim() || 'identity';
}

/** In the order in which they were applied. */
export function codingsOf({ headers }: UrlResponse): string[] {
  return membersOf(headers, 'content-encoding').filter((name) => name !== 'identity' && name !== 'none');
}

function createDecoder(coding: string, head: Buffer): Transform {
  const zlib = process.getBuiltinModule('node:zlib');
  if (coding === 'gzip' || coding === 'x-gzip') return zlib.createGunzip(SETTINGS);
  if (coding === 'br') return zlib.createBrotliDecompress(SETTINGS);
  if (coding !== 'deflate')
    throw new TransferError(CurlCode.badEncoding, `cannot decode the coding '${coding}'`);
  // Some servers leave out the zlib wrapper.
  const wrapped = head.length === 2 && (head[0]! & 0x0f) === 8 && head.readUInt16BE() % 31 === 0;
  return wrapped ? zlib.createInflate(SETTINGS) : zlib.createInflateRaw(SETTINGS);
}

/** Node's own decoder for Zstandard came with 22.15, and stops after the first frame. */
async function* undoZstd(source: Chunks): Chunks {
  const { decompressStream } = await import('../archive/internal.js');
  yield* decompressStream(source, { format: 'zstd', label: 'it' });
}

function undoWith(decoder: Transform, source: Chunks): Chunks {
  async function* copies(): Chunks {
    for await (const chunk of source) yield Buffer.from(chunk);
  }
  // A failure on either side destroys the decoder, and so reaches its reader.
  return process.getBuiltinModule('node:stream').pipeline(copies, decoder, () => {});
}

async function* undoCoding(coded: Chunks, coding: string): Chunks {
  const { head, source } = await peek(coded, 2);
  if (head.length === 0) return;
  try {
    yield* coding === 'zstd' ? undoZstd(source) : undoWith(createDecoder(coding, head), source);
  } catch (cause) {
    const damaged = cause instanceof BadFormatError || cause instanceof UnexpectedEofError;
    if (cause instanceof SundryError && !damaged) throw cause;
    throw new TransferError(
      CurlCode.badEncoding,
      `the body is not valid ${coding}: ${(cause as Error).message}`,
      {
        cause,
      },
    );
  }
}

/** @param codings In the order in which they were applied. */
export function decodeBody(body: Chunks, codings: readonly string[]): Chunks {
  checkLimit(CONTENT_CODINGS_LIMIT, codings.length);
  return codings.reduceRight(undoCoding, body);
}

/** A transfer coding belongs to the connection, so it is never part of the body, whether or not it was asked for. */
export function undoTransferCodings(answer: TransportResponse, url: URL): void {
  if (!answer.httpVersion?.startsWith('1') || answer.size === 0) return;
  const { chunked, codings } = readTransferCodings(answer.headers, url);
  if (codings.length > 0) Object.assign(answer, { body: decodeBody(answer.body, codings), size: undefined });
  // Of lengths that contradict each other, libcurl may take the last.
  else if (!chunked) readContentLength(answer.headers, url);
}
