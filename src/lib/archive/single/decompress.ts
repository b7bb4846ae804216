import { BadFormatError, IllegalArgumentError } from '../../errors/index.js';
import { type ByteSource, pump, type TaskOptions } from '../../io/index.js';
import type { ByteReader } from '../codecs/byte-reader.js';
import type { DecodeContext } from '../codecs/context.js';
import { decode } from '../codecs/decode.js';
import { type Compression, sniffCompression, splitEnding } from '../codecs/signatures.js';
import { checkMaxWindow } from '../codecs/window.js';
import { emitWarning } from '../errors.js';
import { explainLookalike, webPageHint } from '../read/detect.js';
import { openSource } from '../read/source.js';
import { BLOCK, isHeader } from '../tar/block.js';
import type { ArchiveSource, ReadArchiveOptions } from '../types.js';
import { convert, type ConvertOutput, type ConvertTotals, type OutputRules } from './convert.js';

export const COMPRESSIONS: readonly Compression[] = ['gzip', 'bzip2', 'xz', 'zstd', 'brotli'];

export interface DecompressOptions
  extends TaskOptions, OutputRules, Pick<ReadArchiveOptions, 'maxWindow' | 'onWarning'> {
  /** Refuse any other. Default: told by content, and for Brotli, which has no signature, by a name in `.br`. */
  format?: Compression | undefined;
}

async function explainPlain(
  reader: ByteReader,
  label: string,
  wanted: Compression | undefined,
): Promise<Error> {
  const head = await reader.peek(BLOCK);
  const isArchive =
    /^PK[\x03\x05]/.test(head.toString('latin1', 0, 3)) || (head.length === BLOCK && isHeader(head));
  const hint = isArchive
    ? "it is an archive, for 'sundry fs unpack'"
    : wanted
      ? undefined
      : 'Brotli needs --format brotli';
  return (
    explainLookalike(head, label, 'decompressed') ??
    new BadFormatError(`${label} is not ${wanted ?? 'gzip, bzip2, xz or zstd'} data`, {
      hint: webPageHint(head) ?? hint,
    })
  );
}

async function findFormat(
  reader: ByteReader,
  label: string,
  wanted: Compression | undefined,
  name = '',
): Promise<Compression> {
  const found = wanted === 'brotli' ? wanted : await sniffCompression(reader);
  if (found && found === (wanted ?? found)) return found;
  if (found) throw new BadFormatError(`${label} is ${found} data, not ${wanted}`);
  if (!wanted && splitEnding(name)?.format === 'brotli') return 'brotli';
  throw await explainPlain(reader, label, wanted);
}

/**
 * Undoes gzip, bzip2, xz, zstd or Brotli, from a file or a stream into a file, a sink or a Node stream, which is
 * left open. A file is replaced only once all checksums have held, where a sink has got data before that.
 *
 * @example
 * await decompress('dump.sql.xz', 'dump.sql');
 */
export async function decompress(
  input: ArchiveSource,
  output: ConvertOutput,
  options: DecompressOptions = {},
): Promise<ConvertTotals> {
  const { signal, maxWindow, format: wanted, onWarning = emitWarning } = options;
  checkMaxWindow(maxWindow);
  if (wanted !== undefined && !COMPRESSIONS.includes(wanted))
    throw new IllegalArgumentError(`'${wanted}' is not one of ${COMPRESSIONS.join(', ')}`, {
      argument: 'format',
    });
  return convert(input, output, options, async (reader, sink, label) => {
    const format = await findFormat(reader, label, wanted, typeof input === 'string' ? input : undefined);
    let usedAll = true;
    // A decoder warns of nothing but bytes that it leaves out.
    const onLeftOut = (message: string): unknown => ((usedAll = false), onWarning(message));
    await pump(decode(format, reader, { label, signal, maxWindow, onWarning: onLeftOut }), sink, { signal });
    return usedAll;
  });
}

export interface StreamOptions extends Partial<DecodeContext> {
  /** Default: told by content, and what is not compressed passes unchanged. */
  format?: Compression | undefined;
}

/**
 * Decompresses a stream that may be slow: it gives output as soon as there is any, and starts no thread for xz or
 * zstd. Each chunk is valid until the next is asked for.
 */
export async function* decompressStream(
  source: ByteSource,
  options: StreamOptions = {},
): AsyncGenerator<Uint8Array, void> {
  const { label = 'the input', signal, format: wanted } = options;
  const context = { ...options, label, signal };
  const { reader, close } = await openSource(source, context);
  try {
    const format = wanted ? await findFormat(reader, label, wanted) : await sniffCompression(reader);
    yield* format ? decode(format, reader, context, true) : reader.rest();
  } finally {
    await close();
  }
}
