import type { Http2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import type { ByteSource } from '../../io/index.js';
import { CurlCode, TransferError } from '../errors.js';
import { quoteUrl } from '../secrets.js';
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

/** How long a server that has answered in full may take none of the upload, if it said it would close and if not. */
const PATIENCE = { closing: 2000, staying: 30_000 };

/**
 * Lets a server that has accepted an upload early have the rest, for as long as it takes any. One that said it
 * would close has had all that it wants.
 */
export async function finishUpload(
  sending: Promise<unknown>,
  stream: Socket | Http2Stream,
  { url }: TransportRequest,
  server: keyof typeof PATIENCE,
): Promise<void> {
  if (stream.destroyed) return;
  let [onClose, onTimeout] = [(): void => {}, (): void => {}];
  const stalled = await new Promise<boolean>((resolve) => {
    onClose = () => resolve(false);
    // With nothing waiting to be written, it is the source that is slow.
    onTimeout = () => void (stream.writableLength > 0 && resolve(true));
    void sending.then(onClose);
    stream.on('close', onClose).on('timeout', onTimeout).setTimeout(PATIENCE[server]);
  });
  stream.off('close', onClose).off('timeout', onTimeout).setTimeout(0);
  if (stalled && server === 'staying')
    throw new TransferError(
      CurlCode.sendFailed,
      `${quoteUrl(url)} has answered, but takes no more of the upload`,
    );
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
