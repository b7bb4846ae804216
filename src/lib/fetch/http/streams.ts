import type { Writable } from 'node:stream';
import type { ByteSource } from '../../io/index.js';
import type { Header, TransportRequest } from '../transport.js';

/** Writes a request's body. It rejects only if `source` fails; the stream reports for itself. */
export async function upload(source: ByteSource, stream: Writable): Promise<void> {
  let wake = (): void => {};
  // A write to a stream that has been destroyed may never call back.
  const onClose = (): void => wake();
  stream.once('close', onClose);
  for await (const chunk of source) {
    if (!stream.writable) return;
    await new Promise<void>((resolve) => {
      wake = resolve;
      stream.write(chunk, () => resolve());
    });
  }
  stream.off('close', onClose);
}

/** Whether a response ends with its headers, whatever they say. */
export function hasNoBody({ method, headOnly }: TransportRequest, status: number): boolean {
  return headOnly || method === 'HEAD' || status === 204 || status === 304;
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
