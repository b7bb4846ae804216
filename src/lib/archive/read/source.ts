import { toSundryError } from '../../errors/index.js';
import { abortable, type ByteSource, type Input, openFile } from '../../io/index.js';
import { ByteReader } from '../codecs/byte-reader.js';
import type { DecodeContext } from '../codecs/context.js';
import type { ArchiveSource } from '../types.js';

export interface OpenSource {
  reader: ByteReader;
  /** If the source is a path. */
  input: Input | undefined;
  close: () => Promise<void>;
}

type SourceContext = DecodeContext & { onRead?: (bytes: number, totalBytes: number | undefined) => void };

export async function openSource(source: ArchiveSource, context: SourceContext): Promise<OpenSource> {
  const input = typeof source === 'string' ? await openFile(source) : undefined;
  const feed = watchSource(input?.chunks() ?? (source as ByteSource), input?.size, context);
  return {
    reader: new ByteReader(feed, context),
    input,
    async close() {
      // A decoder that reads ahead may be waiting on a pipe, for as long as its writer likes.
      const closing = feed.return().catch(() => {});
      if (input?.size === undefined) return;
      await closing;
      // It may never have been read.
      input.close();
    },
  };
}

/** Reports progress, turns a source's failure into one of ours, and gives up on a silent source at an abort. */
async function* watchSource(
  source: ByteSource,
  size: number | undefined,
  { label, signal, onRead }: SourceContext,
): AsyncGenerator<Uint8Array, void> {
  const chunks = (async function* () {
    yield* source;
  })();
  try {
    for (let bytes = 0, next; !(next = await abortable(chunks.next(), signal)).done;) {
      bytes += next.value.length;
      onRead?.(bytes, size);
      yield next.value;
    }
  } catch (error) {
    throw toSundryError(error, `cannot read ${label}`);
  } finally {
    const closing = chunks.return().catch(() => {});
    if (!signal?.aborted) await closing;
  }
}
