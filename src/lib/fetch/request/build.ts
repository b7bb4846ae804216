import { listCodings, trimCodings } from '../decode.js';
import type { TransferOptions } from '../options.js';
import { hideTraceSecrets } from '../secrets.js';
import type { Header, TransportRequest } from '../transport.js';
import { encodeBasicAuth, type HeaderChoice, mergeHeaders, omitHeaders, valuesOf } from './headers.js';
import type { Hop } from './hop.js';
import { chooseProxy } from './proxy.js';
import { isHttp } from './url.js';

/** Asks for the rest of a body, if it is still the version that `validator` names. */
export interface Continuation {
  offset: number;
  validator: string | undefined;
}

function usesBasicAuth({ url, credentials }: Hop): boolean {
  return isHttp(url) && credentials !== undefined && (credentials.kind ?? 'basic') === 'basic';
}

function listHeaders(hop: Hop, options: TransferOptions, rest: Continuation | undefined): Header[] {
  const range = rest ? `${rest.offset}-` : options.range;
  const cookies = [
    hop.usesJar ? options.cookies?.headerFor(hop.url) : '',
    ...valuesOf(hop.headers, 'cookie'),
  ];
  // A browser's list may name a coding that this Node cannot undo.
  const chosen = omitHeaders(hop.headers, /^cookie$/i).map(([name, value]): HeaderChoice =>
    options.compressed && value && /^accept-encoding$/i.test(name)
      ? [name, trimCodings(value)]
      : [name, value],
  );
  return mergeHeaders(
    {
      Authorization: usesBasicAuth(hop) ? encodeBasicAuth(hop.credentials!) : undefined,
      Range: range && `bytes=${range}`,
      'If-Range': rest?.validator,
      'User-Agent': 'sundry',
      Accept: '*/*',
      'Accept-Encoding': options.compressed ? listCodings().join(', ') : undefined,
      Cookie: cookies.includes(null) ? undefined : cookies.filter(Boolean).join('; ') || undefined,
      'Content-Type': hop.contentType,
    },
    chosen,
  );
}

export function buildRequest(
  hop: Hop,
  options: TransferOptions,
  rest: Continuation | undefined,
  signal: AbortSignal,
): TransportRequest {
  const http = isHttp(hop.url);
  const { tls, onTrace } = options;
  return {
    ...options,
    url: hop.url,
    target: hop.target,
    method: options.customRequest ?? (http ? hop.method : undefined),
    headers: http ? listHeaders(hop, options, rest) : mergeHeaders({}, hop.headers),
    body: hop.body,
    headOnly: hop.method === 'HEAD',
    range: http ? undefined : options.range,
    resumeFrom: http ? 0 : (rest?.offset ?? 0),
    credentials: usesBasicAuth(hop) ? undefined : hop.credentials,
    tls: hop.trusted ? tls : { ...tls, certFile: undefined, keyFile: undefined },
    proxy: chooseProxy(hop.url, options),
    proxyTunnel: options.proxyTunnel ?? false,
    // Raw libcurl options may hold secrets too.
    curlHandle: hop.trusted ? options.curlHandle : undefined,
    curlOptions: hop.trusted ? options.curlOptions : undefined,
    onTrace: onTrace && ((event) => onTrace(hideTraceSecrets(event))),
    signal,
  };
}
