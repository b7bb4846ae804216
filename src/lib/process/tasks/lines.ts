const NEWLINE = 0x0a;
/** A longer line is handed over in pieces, so that memory stays bounded. */
const LONGEST_WHOLE_LINE = 16 * 2 ** 20;

/** Regroups chunks so that each ends with a line, except the last and the pieces of a very long line. */
export async function* wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  let held: Buffer[] = [];
  let lineBytes = 0;
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      yield held.length === 0 ? chunk.subarray(0, end) : Buffer.concat([...held, chunk.subarray(0, end)]);
      [held, lineBytes] = [[], 0];
    }
    if (end < chunk.length) held.push(chunk.subarray(end));
    lineBytes += chunk.length - end;
    if (lineBytes > LONGEST_WHOLE_LINE) yield* held.splice(0);
  }
  if (held.length > 0) yield Buffer.concat(held);
}
