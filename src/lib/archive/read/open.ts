import type { SundryError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { ByteReader } from '../codecs/byte-reader.js';
import { decode } from '../codecs/decode.js';
import { type Compression, splitEnding } from '../codecs/signatures.js';
import { LAYER_LIMIT } from '../limits.js';
import { BLOCK } from '../tar/block.js';
import { readTar } from '../tar/read.js';
import type { ArchiveSource } from '../types.js';
import { detectFormat, explainBrokenTar, explainLookalike, noArchive } from './detect.js';
import { innerName, readLoneFile } from './lone-file.js';
import type { Member, ReadContext } from './member.js';
import { openSource } from './source.js';

/** How far into a stream a zip may start, behind a script or the program that unpacks it. */
const LONGEST_STUB = 16 * 2 ** 20;

/** What starts as nothing known may still end as a zip. Throws if it cannot, and else returns what to throw if not. */
async function suspectZip(reader: ByteReader, isFile: boolean, label: string): Promise<SundryError> {
  const head = await reader.peek(BLOCK);
  const known = explainBrokenTar(head, label) ?? explainLookalike(head, label, 'unpacked');
  if (known) throw known;
  const error = noArchive(head, label);
  if (isFile || (await reader.peek(LONGEST_STUB)).includes('PK\x03\x04')) return error;
  throw error;
}

/**
 * The members of an archive in any format, in groups, since a wait for each would cost more than most take to
 * write. The iteration ends without an error only when the whole archive
 * was there and the checksums of all that was read have held.
 */
export async function* readMembers(
  archive: ArchiveSource,
  context: ReadContext,
): AsyncGenerator<Member[], void> {
  const source = await openSource(archive, context);
  const file = source.input?.size ? source.input : undefined;
  const layers: Compression[] = [];
  const decoders: AsyncGenerator<Uint8Array, void>[] = [];
  try {
    let { reader } = source;
    let format = await detectFormat(reader);
    if (!format && splitEnding(context.name ?? '')?.format === 'brotli') format = 'brotli';
    while (format && format !== 'tar' && format !== 'zip') {
      checkLimit(LAYER_LIMIT, layers.push(format), context.label);
      decoders.unshift(decode(format, reader, context));
      reader = new ByteReader(decoders[0]!, context);
      const inner = innerName(context.name ?? '', layers);
      format = await detectFormat(reader, inner === (context.name ?? '') || /\.tar$/i.test(inner));
    }

    if (format === 'tar') return yield* readTar(reader, context);
    if (!format && layers.length > 0) return yield* readLoneFile(reader, layers, file?.stats, context);

    const otherwise = format ? undefined : await suspectZip(reader, file !== undefined, context.label);
    const { readZipFile, readZipStream } = await import('../zip/read.js');
    yield* file && layers.length === 0
      ? readZipFile(file.path, context, otherwise)
      : readZipStream(reader.rest(), context, otherwise);
  } finally {
    // An inner decoder that reads ahead keeps the outer ones busy until the source has closed.
    await decoders.shift()?.return();
    for (const decoder of decoders) decoder.return().catch(() => {});
    await source.close();
  }
}
