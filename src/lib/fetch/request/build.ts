import { CODINGS, trimCodings } from '../decode.js';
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

/** The libcurl options that hold a secret or name a place, and so stay behind when a redirect leaves the origin. */
export const FOR_ONE_ORIGIN =
  /^(USER(PWD|NAME)|PASSWORD|XOAUTH2_BEARER|AWS_SIGV4|LOGIN_OPTIONS|KEYPASSWD|SSL(CERT|KEY).*|TLSAUTH_.*|PORT|REQUEST_TARGET)$/;

function usesBasicAuth({ url, credentials }: Hop): boolean {
  return isHttp(url) && credentials !== undefined && (credentials.kind ?? 'basic') === 'basic';
}

/** Cookies go by the `Host` header where the caller gave one, and by the path as it is sent. */
export function cookieUrlOf({ url, target, headers }: Hop): string {
  const host = valuesOf(headers, 'host')[0];
  return `${url.protocol}//${host && URL.canParse(`http://${host}`) ? host : url.host}${target}`;
}

function listHeaders(hop: Hop, options: TransferOptions, rest: Continuation | undefined): Header[] {
  const { timeCondition } = options;
  const range = rest ? `${rest.offset}-` : options.range;
  const cookies = [
    hop.usesJar ? options.cookies?.headerFor(cookieUrlOf(hop)) : '',
    ...valuesOf(hop.headers, 'cookie'),
  ];
  // A server must refuse a second.
  const host = hop.headers.find(([name]) => /^host$/i.test(name));
  // A browser's list may name a coding that this Node cannot undo.
  const chosen = omitHeaders(hop.headers, /^cookie$/i)
    .filter((header) => header === host || !/^host$/i.test(header[0]))
    .map(([name, value]): HeaderChoice =>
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
      'Accept-Encoding': options.compressed ? CODINGS.join(', ') : undefined,
      Cookie: cookies.includes(null) ? undefined : cookies.filter(Boolean).join('; ') || undefined,
      [timeCondition?.changed ? 'If-Modified-Since' : 'If-Unmodified-Since']:
        timeCondition?.since.toUTCString(),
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
  const { tls, onTrace, takesCurlOption = () => true } = options;
  return {
    ...options,
    url: hop.url,
    target: hop.target,
    method: options.customRequest ?? (http ? hop.method : undefined),
    headers: http ? listHeaders(hop, options, rest) : mergeHeaders({}, hop.headers),
    omitsHost: valuesOf(hop.headers, 'host').includes(null),
    timeCondition: http ? undefined : options.timeCondition,
    body: hop.body,
    headOnly: hop.method === 'HEAD',
    range: http ? undefined : options.range,
    resumeFrom: http ? 0 : (rest?.offset ?? 0),
    credentials: usesBasicAuth(hop) ? undefined : hop.credentials,
    tls: hop.trusted ? tls : { ...tls, certFile: undefined, keyFile: undefined },
    proxy: chooseProxy(hop.url, options),
    proxyTunnel: options.proxyTunnel ?? false,
    curlHandle: options.curlHandle,
    takesCurlOption: (name) => takesCurlOption(name) && (hop.trusted || !FOR_ONE_ORIGIN.test(name)),
    onTrace: onTrace && ((event) => onTrace(hideTraceSecrets(event))),
    signal,
  };
}
