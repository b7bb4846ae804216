import { toSundryError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { type ByteSource, LINE_LIMIT, readTextChunks } from '../../io/index.js';

/** What ends the lines of a block. */
export function lineEndOf(block: string): '\n' | '\r' {
  return block.includes('\n') || !block.includes('\r') ? '\n' : '\r';
}

/** Past the last CR that is known not to be the start of a CRLF. */
function endOfCrLines(text: string): number {
  let end = text.length;
  while (text[end - 1] === '\r') end--;
  return end > 0 ? text.lastIndexOf('\r', end - 1) + 1 : 0;
}

/**
 * Yields text that ends where a line does, as soon as it arrives. Line ends stay as they are. A CR alone is one
 * until an LF shows that it only moves the cursor.
 */
export async function* readBlocks(source: ByteSource): AsyncGenerator<string, void> {
  let [open, hasLf] = ['', false];
  try {
    for await (const text of readTextChunks(source)) {
      hasLf ||= text.includes('\n');
      const end = hasLf ? text.lastIndexOf('\n') + 1 : endOfCrLines(text);
      checkLimit(LINE_LIMIT, open.length + (end > 0 ? text.indexOf(hasLf ? '\n' : '\r') : text.length));
      // Unlike `+`, this gives one flat string, whose characters are quicker to reach.
      if (end > 0) yield [open, text.slice(0, end)].join('');
      open = end > 0 ? text.slice(end) : open + text;
    }
  } catch (error) {
    throw toSundryError(error, 'cannot read the log');
  }
  if (open) yield open;
}
