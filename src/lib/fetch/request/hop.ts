import { IllegalArgumentError } from '../../errors/index.js';
import { CurlCode, TransferError } from '../errors.js';
import type { TransferOptions } from '../options.js';
import type { UrlResponse } from '../response.js';
import { isSecretName, quoteUrl } from '../secrets.js';
import type { RequestBody } from '../transport.js';
import { toRequestBody } from './body.js';
import { encodeForm } from './form.js';
import { FRAMING_HEADERS, frameBody } from './framing.js';
import { encodeHeaders, type HeaderChoice, omitHeaders, TOKEN, valuesOf } from './headers.js';
import { type Address, isHttp, parseUrl, schemeOf } from './url.js';

/** What a redirect may change about a request. */
export interface Hop extends Address {
  method: string;
  /** The caller's. */
  headers: readonly HeaderChoice[];
  body: RequestBody | undefined;
  contentType: string | undefined;
  /** Whether it may carry the caller's secrets. */
  trusted: boolean;
  /** Whether a redirect has led from HTTPS to plain HTTP. */
  downgraded: boolean;
  /** Whether it may carry the jar's cookies. */
  usesJar: boolean;
}

function chooseBody(
  { body, form, contentType }: TransferOptions,
  headers: readonly HeaderChoice[],
): { body?: RequestBody; type?: string } {
  if (form && body !== undefined)
    throw new IllegalArgumentError('a request takes a body or a form, not both');
  if (form) return encodeForm(form, valuesOf(headers, 'content-type')[0]);
  if (body === undefined) return {};
  const usualType = body instanceof URLSearchParams ? 'application/x-www-form-urlencoded' : undefined;
  return { body: toRequestBody(body), type: contentType ?? usualType };
}

function checkWords(url: URL, { method, customRequest, range }: TransferOptions): void {
  for (const word of [method, customRequest]) {
    if (word !== undefined && (isHttp(url) ? !TOKEN.test(word) : /[\0\r\n]/.test(word)))
      throw new IllegalArgumentError(`'${word}' is not a valid method`);
  }
  if (range !== undefined && !/^(\d+-\d*|-\d+)(, ?(\d+-\d*|-\d+))*$/.test(range))
    throw new IllegalArgumentError(`'${range}' is not a range`, { hint: 'write it as 0-499, 500- or -500' });
}

export function planFirstHop(url: string | URL, options: TransferOptions): Hop {
  const address = parseUrl(url, options.pathAsIs);
  if (options.protocols?.includes(schemeOf(address.url)) === false)
    throw new TransferError(CurlCode.unsupportedProtocol, `the protocol of ${quoteUrl(url)} is not allowed`);
  checkWords(address.url, options);

  const chosen = encodeHeaders(options.headers);
  const { body, type } = chooseBody(options, chosen);
  const boundary = options.form && type!.slice(type!.indexOf(';'));
  // A form is unreadable without its boundary, so that joins whatever type the caller chose.
  const headers = chosen.map(([name, value]): HeaderChoice =>
    boundary && value && /^content-type$/i.test(name)
      ? [name, value.replace(/;\s*boundary=[^;]*/i, '') + boundary]
      : [name, value],
  );
  return {
    ...address,
    credentials: options.auth ?? address.credentials,
    method: options.method?.toUpperCase() ?? (body ? 'POST' : 'GET'),
    ...frameBody(body, headers),
    contentType: encodeHeaders({ 'Content-Type': type ?? null })[0]![1] ?? undefined,
    trusted: true,
    downgraded: false,
    usesJar: true,
  };
}

function parseRedirect(location: string, { protocols, redirectProtocols }: TransferOptions): Address {
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(location)?.[1]?.toLowerCase() ?? '';
  if (
    [['http', 'https'], protocols, redirectProtocols].some((list) => list?.includes(scheme) === false) &&
    scheme
  )
    throw new TransferError(
      CurlCode.unsupportedProtocol,
      `refused a redirect to ${quoteUrl(location)}: its protocol is not allowed`,
    );
  return parseUrl(location);
}

/**
 * Cookies know hosts and not origins, so a jar alone would hand them to another service on the same host. The
 * usual step up to HTTPS is the same service.
 */
function isNeighbour(from: URL, to: URL): boolean {
  return from.hostname === to.hostname && !(to.protocol === 'https:' && !from.port && !to.port);
}

/** The request that follows a redirect. */
export function planNextHop(first: Hop, last: Hop, response: UrlResponse, options: TransferOptions): Hop {
  const { status } = response;
  const address = parseRedirect(response.redirectUrl!, options);
  const sameOrigin = address.url.origin === first.url.origin;
  const trusted = sameOrigin || options.trustRedirects === true;
  let headers = first.headers.filter(
    ([name]) => (trusted || !isSecretName(name)) && (sameOrigin || !/^host$/i.test(name)),
  );
  if (options.autoReferer) headers = [...omitHeaders(headers, /^referer$/i), ['Referer', last.url.href]];

  const becomesGet =
    last.method === 'POST'
      ? status <= 303 && !options.keepPostAfter?.includes(status)
      : status === 303 && last.method !== 'HEAD';
  if (!becomesGet && last.body?.repeatable === false) {
    throw new TransferError(
      CurlCode.cannotRewind,
      `cannot send a stream again after the redirect to ${quoteUrl(address.url)}`,
      {
        hint: 'upload a file, or use that URL',
      },
    );
  }
  if (first.body && (becomesGet || !last.body)) headers = omitHeaders(headers, FRAMING_HEADERS);
  return {
    ...last,
    ...address,
    ...(becomesGet && { method: 'GET', body: undefined, contentType: undefined }),
    credentials: address.credentials ?? (trusted ? first.credentials : undefined),
    headers,
    trusted,
    downgraded: address.url.protocol === 'http:' && (last.downgraded || last.url.protocol === 'https:'),
    usesJar: trusted || !isNeighbour(first.url, address.url),
  };
}
