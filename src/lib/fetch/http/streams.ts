import type { Writable } from 'node:stream';
import type { ByteSource } from '../../io/index.js';
import type { Header, TransportRequest } from '../transport.js';

/** Writes a request's body and ends the stream. It rejects only if `source` fails; the stream reports for itself. */
export async function upload(source: ByteSource, stream: Writable): Promise<void> {
  let wake = (): void => {};
  // A write to a request that has been destroyed may never call back.
  stream.once('close', () => wake());
  for await (const chunk of source) {
    if (stream.destroyed) return;
    await new Promise<void>((resolve) => {
      wake = resolve;
      stream.write(chunk, () => resolve());
    });
  }
  stream.end();
}

export function pairHeaders(raw: readonly string[]): Header[] {
  return Array.from({ length: raw.length / 2 }, (_, index) => [raw[2 * index]!, raw[2 * index + 1]!]);
}

/** The length of the body that follows a response's headers, if they tell. */
export function findBodySize(
  { method, headOnly }: TransportRequest,
  status: number,
  length: string | undefined,
): number | undefined {
  if (headOnly || method === 'HEAD' || status === 204 || status === 304) return 0;
  return /^\d+$/.test(length ?? '') ? Number(length) : undefined;
}

export function traceHead(
  { onTrace }: TransportRequest,
  kind: 'sent' | 'received',
  line: string,
  headers: readonly Header[],
): void {
  if (!onTrace) return;
  for (const text of [line, ...headers.map(([name, value]) => `${name}: ${value}`), ''])
    onTrace({ kind, text: Buffer.from(text, 'latin1').toString() });
}
