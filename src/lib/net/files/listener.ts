import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { BadFormatError, LimitError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { REQUEST_HEADERS_LIMIT } from '../limits.js';
import type { FileServerOptions } from './options.js';

/** Node counts the request line among the headers. */
const REQUEST_LINE_ROOM = 2048;

type Identity = NonNullable<FileServerOptions['tls']>;

function findFault({ cert, key }: Identity): string | undefined {
  if (!String(cert).includes('CERTIFICATE-----')) return 'the certificate is not one in PEM form';
  if (!String(key).includes('PRIVATE KEY-----')) return 'the key is not a private key in PEM form';
  if (/BEGIN ENCRYPTED|^Proc-Type: 4,ENCRYPTED/m.test(String(key))) return 'the key has a passphrase';
  // OpenSSL keeps keys of each type apart, so it would take an EC key beside an RSA certificate.
  const { createPrivateKey, X509Certificate } = process.getBuiltinModule('node:crypto');
  return new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))
    ? undefined
    : "the key is not the certificate's";
}

function createSecureServer(identity: Identity, maxHeaderSize: number): Server {
  try {
    const fault = findFault(identity);
    if (fault) throw new Error(fault);
    return process
      .getBuiltinModule('node:https')
      .createServer({ ...identity, maxHeaderSize, allowHalfOpen: true });
  } catch (cause) {
    throw new BadFormatError(`cannot serve HTTPS: ${(cause as Error).message}`, { cause });
  }
}

/** Node's own answer to too many headers does not say what the limit is. */
function refuseRequest(error: Error, socket: Duplex, latest: ServerResponse | undefined): void {
  // It must not be taken for a part of another answer.
  if (!socket.writable || (latest && !latest.writableFinished)) return void socket.destroy();
  const code = errorCodeOf(error);
  const [status, text] =
    code === 'HPE_HEADER_OVERFLOW'
      ? ['431 Request Header Fields Too Large', `${new LimitError(REQUEST_HEADERS_LIMIT).message}\n`]
      : [code === 'ERR_HTTP_REQUEST_TIMEOUT' ? '408 Request Timeout' : '400 Bad Request', ''];
  const head = `HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: ${text.length}\r\n\r\n`;
  socket.end(head + text, () => socket.destroy());
}

/** An HTTP or HTTPS server that is not yet listening. */
export function createListener(tls: FileServerOptions['tls'], onRequest: RequestListener): Server {
  const maxHeaderSize = REQUEST_HEADERS_LIMIT.max + REQUEST_LINE_ROOM;
  const server = tls ? createSecureServer(tls, maxHeaderSize) : createServer({ maxHeaderSize });
  // Without this, Node drops the response to a client that half-closes after its request, as `connect` does.
  Object.assign(server, { httpAllowHalfOpen: true });
  const latest = new WeakMap<Duplex, ServerResponse>();
  server.on('request', (request, response) => {
    latest.set(request.socket, response);
    onRequest(request, response);
  });
  return server.on('clientError', (error, socket) => refuseRequest(error, socket, latest.get(socket)));
}
