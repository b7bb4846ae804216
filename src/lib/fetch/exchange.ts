import { throwIfAborted } from '../errors/internal.js';
import { applyTimeCondition } from './condition.js';
import { undoTransferCodings } from './decode.js';
import { CurlCode, TransferError } from './errors.js';
import { Login } from './login.js';
import type { TransferOptions } from './options.js';
import { readExactly } from './request/body.js';
import { buildRequest, type Continuation, cookieUrlOf } from './request/build.js';
import { findWrongLength } from './request/framing.js';
import { valuesOf } from './request/headers.js';
import { type Hop, planNextHop } from './request/hop.js';
import { isHttp } from './request/url.js';
import { UrlResponse } from './response.js';
import { quoteUrl } from './secrets.js';
import type { RequestBody, Transport, TransportRequest, TransportResponse } from './transport.js';
import type { Watch } from './watch.js';

const USUAL_MAX_REDIRECTS = 50;

/** A response whose body is waiting. The holder must close `answer`. */
export interface Exchange {
  response: UrlResponse;
  answer: TransportResponse;
}

interface Sent {
  method: string;
  /** Where the bytes that have gone are counted. */
  upload: { bytesSent: number };
  answer: TransportResponse;
}

async function chooseTransport(request: TransportRequest): Promise<Transport> {
  const { url, credentials, proxy, curlHandle, curlOptions } = request;
  if (!curlHandle && !curlOptions?.length) {
    if (url.protocol === 'file:') return (await import('./file-transport.js')).fileTransport;
    if (isHttp(url) && !credentials && (!proxy || isHttp(proxy)))
      return (await import('./http/transport.js')).httpTransport;
  }
  return (await import('./libcurl/transport.js')).libcurlTransport;
}

function meterUpload(body: RequestBody, watch: Watch, onBytes: (count: number) => void): RequestBody {
  const { size, repeatable } = body;
  return {
    size,
    repeatable,
    open: () => watch.meter('out', readExactly(body.open(watch.signal), size), onBytes),
  };
}

/** One request and its answer, with no regard to what that says. */
async function send(
  hop: Hop,
  options: TransferOptions,
  watch: Watch,
  rest: Continuation | undefined,
): Promise<Sent> {
  const request = buildRequest(hop, options, rest, watch.signal);
  const sent = { method: request.method ?? hop.method, upload: { bytesSent: 0 } };
  request.onHeadBytes = (count) => watch.count(count);
  request.body &&= meterUpload(request.body, watch, (bytes) => {
    sent.upload.bytesSent = bytes;
    options.onUploadProgress?.({ bytes, totalBytes: request.body!.size });
  });
  const transport = await chooseTransport(request);
  throwIfAborted(watch.signal);
  const answer = await transport.send(request);
  try {
    for (const cookie of valuesOf(answer.headers, 'set-cookie')) {
      await options.cookies?.prepare?.();
      options.cookies?.store(cookie, cookieUrlOf(hop));
    }
    undoTransferCodings(answer, hop.url);
    if (options.timeCondition && !hop.body) applyTimeCondition(answer, options.timeCondition);
    return Object.assign(sent, { answer });
  } catch (error) {
    answer.close();
    throw error;
  }
}

/** Sends a request and follows its redirects. */
export async function openExchange(
  first: Hop,
  options: TransferOptions,
  watch: Watch,
  rest: Continuation | undefined,
): Promise<Exchange> {
  const { followRedirects = true, maxRedirects = USUAL_MAX_REDIRECTS } = options;
  const redirects: UrlResponse[] = [];
  const login = new Login(options);
  const wrongLength = findWrongLength(first);
  if (wrongLength)
    await options.onWarning?.(
      `the header 'Content-Length' says ${wrongLength}, but the body has ${first.body?.size ?? 0} bytes`,
    );
  for (let hop = first; ;) {
    const sent = await login.send(hop, (request) => send(request, options, watch, rest));
    const { answer, method } = sent;
    const url = isHttp(hop.url) ? hop.url.origin + hop.target : hop.url.href;
    const response = new UrlResponse(url, method, answer, [...redirects]);
    // The upload may go on after the response has begun.
    sent.upload = Object.assign(response, sent.upload);
    try {
      await options.onResponse?.(response);
    } catch (error) {
      answer.close();
      throw error;
    }
    if (!followRedirects || !isHttp(hop.url) || !response.redirectUrl) return { response, answer };

    answer.close();
    if (redirects.push(response) > maxRedirects)
      throw new TransferError(
        CurlCode.tooManyRedirects,
        `${quoteUrl(first.url)} redirects more than ${maxRedirects} times`,
      );
    hop = planNextHop(first, hop, response, options);
  }
}
