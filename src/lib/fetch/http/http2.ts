import {
  type ClientHttp2Session,
  connect,
  constants,
  type IncomingHttpHeaders,
  type OutgoingHttpHeaders,
} from 'node:http2';
import { AbortError } from '../../errors/index.js';
import { RESPONSE_HEADERS_LIMIT } from '../limits.js';
import { addUnlessChosen, omitHeaders, valuesOf } from '../request/headers.js';
import { schemeOf } from '../request/url.js';
import { formatFields } from '../response.js';
import type { Header, TransportRequest, TransportResponse } from '../transport.js';
import type { Link } from './connect.js';
import { toCutShortError, toExchangeError, toOverLimitError, toUnansweredError } from './failures.js';
import { Inflow } from './inflow.js';
import type { Connection } from './pool.js';
import { finishUpload, hasNoBody, traceHead, upload } from './streams.js';

/** The protocol's own 64 KiB would make every round trip a wait. */
const WINDOW_SIZE = 16 * 2 ** 20;
/** HTTP/2 forbids these, and a line copied from a browser often has some. */
const CONNECTION_HEADERS =
  /^(connection|host|http2-settings|keep-alive|proxy-connection|te|transfer-encoding|upgrade)$/i;

function listFields(raw: readonly string[]): Header[] {
  const pairs = Array.from({ length: raw.length / 2 }, (_, at): Header => [raw[2 * at]!, raw[2 * at + 1]!]);
  return omitHeaders(pairs, /^:/);
}

function encodeHead(request: TransportRequest): OutgoingHttpHeaders {
  const { url, method, target, body } = request;
  const authority = valuesOf(request.headers, 'host')[0] ?? url.host;
  const headers: Header[] = omitHeaders(request.headers, CONNECTION_HEADERS).map(([name, value]) => [
    name.toLowerCase(),
    value,
  ]);
  if (body?.size !== undefined) addUnlessChosen(headers, ['content-length', String(body.size)]);
  traceHead(request, 'sent', `${method} ${target} HTTP/2`, [['host', authority], ...headers]);
  return {
    ':method': method,
    ':scheme': schemeOf(url),
    ':authority': authority,
    ':path': target,
    ...Object.fromEntries(headers.map(([name]) => [name, valuesOf(headers, name).join(', ')])),
  };
}

function exchange(
  request: TransportRequest,
  session: ClientHttp2Session,
  onIdle: () => void,
): Promise<TransportResponse> {
  const { url, signal } = request;
  return new Promise((resolve, reject) => {
    const stream = session.request(encodeHead(request), { endStream: !request.body });
    const body = new Inflow().listenTo(stream);
    const stop = (cause: unknown): void => {
      const error = toExchangeError(cause, url);
      reject(error);
      body.finish(error);
      session.destroy();
    };
    const abort = (): void => stop(new AbortError('aborted'));
    signal.addEventListener('abort', abort);
    stream.on('error', stop);
    const uploaded =
      request.body &&
      upload(request.body.open(signal), stream).then(() => stream.destroyed || stream.end(), stop);

    let size: number | undefined;
    let accepted = false;
    stream.on('end', () => {
      // Node ends the stream in the usual way even when the connection was lost or the server cancelled it.
      const cut = size === undefined ? Boolean(stream.rstCode) : body.received < size;
      if (cut) body.finish(toCutShortError(url, body.received, size));
      else if (accepted && uploaded)
        finishUpload(uploaded, stream, request, 'staying').then(() => body.finish('whole'), stop);
      else body.finish('whole');
    });
    let [interim, trailers] = ['', ''];
    const formatHead = (fields: IncomingHttpHeaders, raw: string[]): string => {
      const head = `HTTP/2 ${String(fields[':status'])} \r\n${formatFields(listFields(raw))}\r\n`;
      request.onHeadBytes?.(head.length);
      return head;
    };
    stream.on('headers', (fields: IncomingHttpHeaders, _flags: number, raw: string[]) => {
      interim += formatHead(fields, raw);
      if (interim.length > RESPONSE_HEADERS_LIMIT.max) stop(toOverLimitError(url));
    });
    stream.on(
      'trailers',
      (_fields, _flags: number, raw: string[]) => (trailers = formatFields(listFields(raw))),
    );
    stream.on('close', () => {
      signal.removeEventListener('abort', abort);
      reject(toUnansweredError(url));
      if (!stream.readableEnded) body.finish(toCutShortError(url, body.received, size));
      session.unref();
      onIdle();
    });
    stream.on('response', (fields: IncomingHttpHeaders, _flags: number, raw: string[]) => {
      const status = Number(fields[':status']);
      const headers = listFields(raw);
      traceHead(request, 'received', `HTTP/2 ${status}`, headers);
      const length = fields['content-length'];
      size = hasNoBody(request, status) ? 0 : length === undefined ? undefined : Number(length);
      accepted = status < 300;
      const close = (): void => {
        if (!stream.readableEnded || !stream.writableEnded) stream.close(constants.NGHTTP2_CANCEL);
        stream.removeAllListeners('data').resume();
      };
      const rawHead = interim + formatHead(fields, raw);
      resolve({
        status,
        httpVersion: '2',
        headers,
        rawHead,
        size,
        body,
        readTrailers: () => trailers,
        close,
      });
    });
  });
}

export function speakHttp2({ socket }: Link, url: URL): Connection {
  const session = connect(url.origin, {
    createConnection: () => socket,
    maxHeaderListPairs: 2 ** 16,
    maxSessionMemory: 64,
    settings: {
      enablePush: false,
      initialWindowSize: WINDOW_SIZE,
      maxHeaderListSize: RESPONSE_HEADERS_LIMIT.max,
    },
  });
  // Each failure also reaches the stream that it ends.
  session.on('error', () => {});
  session.once('connect', () => session.destroyed || session.setLocalWindowSize(WINDOW_SIZE));
  return {
    get open() {
      return !session.closed && !session.destroyed;
    },
    send(request, onIdle) {
      session.ref();
      return exchange(request, session, onIdle);
    },
    destroy: () => session.destroy(),
  };
}
