import type { Socket } from 'node:net';
import type { ByteSource } from '../../io/index.js';
import { CurlCode, TransferError } from '../errors.js';
import { addUnlessChosen, mergeHeaders } from '../request/headers.js';
import type { Header, TransportRequest } from '../transport.js';
import { traceHead, upload } from './streams.js';
import { listProxyHeaders, needsTunnel } from './tunnel.js';

const LINE_END = Buffer.from('\r\n');

export function formatRequestHead(request: TransportRequest): string {
  const { url, proxy, body, target, method, httpVersion, omitsHost } = request;
  const viaProxy = proxy !== undefined && !needsTunnel(request);
  const headers: Header[] = mergeHeaders(
    { Host: omitsHost ? null : url.host, ...Object.fromEntries(viaProxy ? listProxyHeaders(proxy) : []) },
    request.headers,
  );
  if (body?.size !== undefined) addUnlessChosen(headers, ['Content-Length', String(body.size)]);
  else if (body && httpVersion === '1.0')
    throw new TransferError(CurlCode.uploadFailed, 'HTTP/1.0 cannot send a body of unknown length');
  else if (body) addUnlessChosen(headers, ['Transfer-Encoding', 'chunked']);

  const line = `${method} ${viaProxy ? url.origin : ''}${target} HTTP/${httpVersion === '1.0' ? '1.0' : '1.1'}`;
  traceHead(request, 'sent', line, headers);
  return [line, ...headers.map(([name, value]) => (value ? `${name}: ${value}` : `${name}:`)), '', ''].join(
    '\r\n',
  );
}

async function* wrapInChunks(source: ByteSource): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of source)
    yield Buffer.concat([Buffer.from(`${chunk.length.toString(16)}\r\n`), chunk, LINE_END]);
  yield Buffer.from('0\r\n\r\n');
}

/** Rejects only if the body cannot be read; the socket reports for itself. */
export async function writeRequest(
  socket: Socket,
  head: string,
  { body, signal }: TransportRequest,
): Promise<void> {
  if (!body) return void socket.write(head, 'latin1');
  // A body that is at hand goes in the same packet.
  socket.cork();
  setImmediate(() => socket.uncork());
  socket.write(head, 'latin1');
  await upload(body.size === undefined ? wrapInChunks(body.open(signal)) : body.open(signal), socket);
}
