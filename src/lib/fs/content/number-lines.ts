import { asBuffer, type ByteSource } from '../../io/index.js';

/** Puts each line's number before it, as `cat -n` does. Lines may be of any length, and in any 8-bit encoding. */
export async function* numberLines(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  let count = 0;
  let atLineStart = true;
  const number = (line: string, at: number): string =>
    at > 0 || atLineStart ? `${String(++count).padStart(6)}\t${line}` : line;
  for await (const chunk of source) {
    if (chunk.length === 0) continue;
    const text = asBuffer(chunk).toString('latin1');
    const numbered = text
      .split(/(?<=\n)/)
      .map(number)
      .join('');
    atLineStart = text.endsWith('\n');
    yield Buffer.from(numbered, 'latin1');
  }
}
