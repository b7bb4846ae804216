import { throwIfAborted } from '../errors/internal.js';
import { applyTimeCondition } from './condition.js';
import { undoTransferCodings } from './decode.js';
import { CurlCode, TransferError } from './errors.js';
import type { TransferOptions } from './options.js';
import { readExactly } from './request/body.js';
import { buildRequest, type Continuation, cookieUrlOf } from './request/build.js';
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
  return { size, repeatable, open: () => watch.meter(readExactly(body.open(watch.signal), size), onBytes) };
}

async function send(
  transport: Transport,
  request: TransportRequest,
  { timeCondition }: TransferOptions,
): Promise<TransportResponse> {
  const answer = await transport.send(request);
  try {
    undoTransferCodings(answer, request.url);
    if (timeCondition && !request.body) applyTimeCondition(answer, timeCondition);
    return answer;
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
  for (let hop = first; ;) {
    const request = buildRequest(hop, options, rest, watch.signal);
    // The upload may go on after the response has begun.
    let upload = { bytesSent: 0 };
    request.body &&= meterUpload(request.body, watch, (bytes) => {
      upload.bytesSent = bytes;
      options.onUploadProgress?.({ bytes, totalBytes: request.body!.size });
    });
    const transport = await chooseTransport(request);
    throwIfAborted(watch.signal);
    const answer = await send(transport, request, options);
    const response = new UrlResponse(
      isHttp(hop.url) ? hop.url.origin + hop.target : hop.url.href,
      request.method ?? hop.method,
      answer,
      [...redirects],
    );
    upload = Object.assign(response, upload);
    try {
      for (const cookie of valuesOf(answer.headers, 'set-cookie'))
        options.cookies?.store(cookie, cookieUrlOf(hop));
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
