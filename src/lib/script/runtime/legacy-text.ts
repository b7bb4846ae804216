/* A stray byte keeps its value, so it is written back as it was. But it matches no character, hence the warning. */
import type { Warner } from './options.js';

/** Returns the text, and warns once a run for each source whose text is not UTF-8. */
export function noteEncoding(text: string, source: string, run: Warner): string {
  if (!text.isWellFormed())
    run.warnOnce(`${source} is not UTF-8, so its other bytes are kept but not read as characters`);
  return text;
}

/** {@link noteEncoding} for the batches of `readLineBatches`. */
export async function* noteLineEncoding(
  batches: AsyncIterable<string[], void>,
  source: string,
  run: Warner,
): AsyncGenerator<string[], void> {
  for await (const lines of batches) {
    for (const line of lines) noteEncoding(line, source, run);
    yield lines;
  }
}
