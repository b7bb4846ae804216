import { BadFormatError, toSundryError } from '../../errors/index.js';
import { abortable, type ByteSource, openFile, peek } from '../../io/index.js';
import { cutShort } from '../errors.js';
import { BLOCK } from '../tar/block.js';
import { readTar } from '../tar/read.js';
import type { ArchiveSource } from '../types.js';
import { ByteReader } from './byte-reader.js';
import { decodeXz, inflate } from './decompress.js';
import { detectFormat, isCutTar, startsTar } from './detect.js';
import type { Member, ReadContext } from './member.js';

export function labelOf(archive: ArchiveSource): string {
  return typeof archive === 'string' ? `'${archive}'` : 'the archive';
}

/**
 * The members of an archive in any format. The iteration ends without an error only when the whole archive
 * was there and the checksums of all that was read have held.
 */
export async function* readMembers(
  archive: ArchiveSource,
  context: ReadContext,
): AsyncGenerator<Member, void> {
  const { label } = context;
  const input = typeof archive === 'string' ? await openFile(archive) : undefined;
  const feed = watchSource(input?.chunks() ?? (archive as ByteSource), input?.size, context);
  try {
    const { head, source } = await peek(feed, BLOCK);
    const format = detectFormat(head, label);
    if (format === 'zip') {
      const { readZipFile, readZipStream } = await import('../zip/read.js');
      yield* input?.size ? readZipFile(input.path, context) : readZipStream(source, context);
    } else if (format === 'tar') {
      yield* readTar(new ByteReader(source[Symbol.asyncIterator](), context), label);
    } else {
      const plain = format === 'gzip' ? inflate(source, 'gzip', label) : decodeXz(source, label);
      yield* readCompressedTar(plain, format, context);
    }
  } finally {
    // A decoder that reads ahead may be waiting on a pipe, for as long as its writer likes.
    const closing = feed.return().catch(() => {});
    if (input?.size !== undefined) await closing;
  }
}

async function* readCompressedTar(
  plain: AsyncGenerator<Uint8Array, void>,
  format: string,
  context: ReadContext,
): AsyncGenerator<Member, void> {
  const { label } = context;
  try {
    const { head, source } = await peek(plain, BLOCK);
    if (isCutTar(head)) throw cutShort(label);
    if (!startsTar(head)) throw new BadFormatError(`${label} is ${format} data that holds no tar archive`);
    yield* readTar(new ByteReader(source[Symbol.asyncIterator](), context), label);
  } finally {
    await plain.return();
  }
}

/** Reports progress, turns a source's failure into one of ours, and gives up on a silent source at an abort. */
async function* watchSource(
  source: ByteSource,
  size: number | undefined,
  { label, signal, onRead }: ReadContext,
): AsyncGenerator<Uint8Array, void> {
  const chunks = (async function* () {
    yield* source;
  })();
  try {
    for (let bytes = 0, next; !(next = await abortable(chunks.next(), signal)).done;) {
      onRead((bytes += next.value.length), size);
      yield next.value;
    }
  } catch (error) {
    throw toSundryError(error, `cannot read ${label}`);
  } finally {
    const closing = chunks.return().catch(() => {});
    if (!signal?.aborted) await closing;
  }
}
