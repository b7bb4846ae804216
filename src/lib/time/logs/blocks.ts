import { toSundryError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { type ByteSource, LINE_LIMIT, readTextChunks } from '../../io/index.js';

/** Yields a log as text that ends where a line does, as soon as it arrives. Line ends stay as they are. */
export async function* readBlocks(source: ByteSource): AsyncGenerator<string, void> {
  let open = '';
  try {
    for await (const text of readTextChunks(source)) {
      const end = text.lastIndexOf('\n') + 1;
      checkLimit(LINE_LIMIT, open.length + (end > 0 ? text.indexOf('\n') : text.length));
      if (end > 0) yield open + text.slice(0, end);
      open = end > 0 ? text.slice(end) : open + text;
    }
  } catch (error) {
    throw toSundryError(error, 'cannot read the log');
  }
  if (open) yield open;
}
