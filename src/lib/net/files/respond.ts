import { once } from 'node:events';
import { closeSync, constants, fstatSync, open, type ReadStream } from 'node:fs';
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { promisify } from 'node:util';
import send from 'send';
import { nativePath } from '../../io/index.js';
import type { Entry } from './site.js';

/** The path was checked a moment ago. Should a link or a FIFO have taken its place, these neither follow nor wait. */
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
const CHUNK_BYTES = 256 * 1024;

function sendBody(response: ServerResponse, type: string, body: string): void {
  response.setHeader('Content-Type', `${type}; charset=utf-8`);
  response.setHeader('Content-Length', Buffer.byteLength(body));
  response.end(body);
}

export function sendStatus(response: ServerResponse, status: number): void {
  if (response.headersSent) return void response.destroy();
  response.statusCode = status;
  sendBody(response, 'text/plain', `${status} ${STATUS_CODES[status]}\n`);
}

export function sendPage(response: ServerResponse, html: string): void {
  response.setHeader('Content-Security-Policy', "default-src 'none'; style-src 'unsafe-inline'");
  sendBody(response, 'text/html', html);
}

/** Leaves content types, validators, conditions and ranges to `send`. */
export async function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  file: Entry,
): Promise<void> {
  // A pipelined request waits its turn: should the client go first, nothing would tell us to close the file.
  if (!response.socket) await once(response, 'socket');
  const fd = await promisify(open)(nativePath(file.path), OPEN_FLAGS);
  let streaming = false;
  try {
    const stats = fstatSync(fd);
    if (!stats.isFile() || request.socket.destroyed) return sendStatus(response, 404);
    // Its own tag is weak, and no client may resume a download by one of those.
    response.setHeader('ETag', `"${stats.size}-${stats.mtimeMs}-${stats.ctimeMs}"`);
    // Its own look-up follows links anywhere and cannot name a file that is not UTF-8, so it gets the open
    // file. It passes the options that it does not know to the read stream.
    const sender = send(request, '/file', { fd, highWaterMark: CHUNK_BYTES } as send.SendOptions);
    sender.sendFile = () => sender.send(file.name, stats);
    sender.on('error', ({ status }: { status: number }) => sendStatus(response, status));
    sender.on('stream', (stream: ReadStream) => {
      streaming = true;
      // A file that shrank must look like a failed transfer, and not leave the client waiting.
      stream.on(
        'end',
        () => stream.bytesRead < Number(response.getHeader('Content-Length')) && response.destroy(),
      );
    });
    sender.pipe(response);
  } finally {
    if (!streaming) closeSync(fd);
  }
}
