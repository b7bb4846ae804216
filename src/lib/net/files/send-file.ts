import { closeSync, constants, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { nativePath } from '../../io/index.js';
import { judge } from './conditions.js';
import { contentTypeOf } from './content-type.js';
import { findPrecompressed } from './precompressed.js';
import type { Reply } from './reply.js';
import type { Entry, Site } from './site.js';

/** The path was checked a moment ago. Should a link or a FIFO have taken its place, these neither follow nor wait. */
const OPEN_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
/** A body of up to one chunk is read at once, and goes out with its head. */
const CHUNK_BYTES = 256 * 1024;

// A file that shrank must look like a failed transfer, and not leave the client waiting.

function sendWhole(response: ServerResponse, fd: number, start: number, length: number): void {
  const body = Buffer.allocUnsafe(length);
  for (let at = 0, count; at < length; at += count) {
    count = readSync(fd, body, at, length - at, start + at);
    if (count === 0) return void response.destroy();
  }
  response.end(body);
}

/** Takes over the descriptor. */
function sendStream(response: ServerResponse, fd: number, start: number, length: number): void {
  const stream = createReadStream('', { fd, start, end: start + length - 1, highWaterMark: CHUNK_BYTES });
  response.on('close', () => stream.destroy());
  stream.on('error', () => response.destroy());
  stream.on('end', () => (stream.bytesRead < length ? response.destroy() : response.end()));
  stream.pipe(response, { end: false });
}

/** Sends a file or its compressed copy. With an `errorStatus` it is that error's page, which no condition concerns. */
export function sendFile(reply: Reply, site: Site, file: Entry, errorStatus?: number): void {
  const { request, response, headers } = reply;
  const compressed = findPrecompressed(site, file, request.headers);
  const fd = openSync(nativePath((compressed?.copy ?? file).path), OPEN_FLAGS);
  let streaming = false;
  try {
    const stats = fstatSync(fd);
    if (!stats.isFile()) return reply.sendStatus(404);
    const validators = {
      // Strong, since no client may resume a download by a weak one.
      etag: `"${stats.size}-${stats.mtimeMs}-${stats.ctimeMs}${compressed ? `-${compressed.coding}` : ''}"`,
      'last-modified': stats.mtime.toUTCString(),
    };
    headers.Vary = 'Accept-Encoding';
    if (!errorStatus) {
      headers.ETag = validators.etag;
      headers['Last-Modified'] = validators['last-modified'];
      headers['Accept-Ranges'] = 'bytes';
    }

    const verdict = judge(errorStatus ? {} : request.headers, validators, stats.size);
    if (verdict.status === 304) return void reply.begin(304).end();
    if (verdict.status === 416) headers['Content-Range'] = `bytes */${stats.size}`;
    if (!('start' in verdict)) return reply.sendStatus(verdict.status);

    const { status, start, end } = verdict;
    if (status === 206) headers['Content-Range'] = `bytes ${start}-${end - 1}/${stats.size}`;
    if (compressed) headers['Content-Encoding'] = compressed.coding;
    headers['Content-Type'] = contentTypeOf(file.names.at(-1)!);
    reply.begin(errorStatus ?? status, end - start);
    if (request.method === 'HEAD') return void response.end();
    streaming = end - start > CHUNK_BYTES;
    (streaming ? sendStream : sendWhole)(response, fd, start, end - start);
  } finally {
    if (!streaming) closeSync(fd);
  }
}
