import { CURL_TIMECOND } from '../../curl/index.js';
import { IllegalArgumentError } from '../../errors/index.js';
import { asBuffer, decodeName } from '../../io/index.js';
import type { TransferOptions } from '../options.js';
import { toRequestBody } from '../request/body.js';
import { type HeaderChoice, listHeaderChoices, parseHeaderLine, valuesOf } from '../request/headers.js';
import { isHttp, parseUrl } from '../request/url.js';
import { customOptions } from './handles.js';

type Custom = ReadonlyMap<string, unknown>;
type Adopter = (value: unknown, options: TransferOptions, custom: Custom) => TransferOptions;

/** The bits of `CURLPROTO_HTTP` and `CURLPROTO_HTTPS`, and those of `POSTREDIR`. */
const WEB_BITS = ['http', 'https'];
const POST_BITS = [301, 302, 303];

const isOn = (value: unknown): boolean => Number(value) !== 0;
const toText = (value: unknown): string =>
  value instanceof Uint8Array ? decodeName(asBuffer(value)) : String(value);
const pickBits = <T>(mask: unknown, meanings: T[]): T[] =>
  meanings.filter((_, bit) => (Number(mask) >> bit) & 1);
const pickSchemes = (list: unknown): string[] =>
  WEB_BITS.filter((name) =>
    toText(list)
      .toLowerCase()
      .split(',')
      .some((each) => each === name || each === 'all'),
  );

function withHeaders({ headers }: TransferOptions, added: HeaderChoice[]): TransferOptions {
  const kept = listHeaderChoices(headers).filter(([name]) => valuesOf(added, name).length === 0);
  return { headers: [...kept, ...added] };
}

const asHeader =
  (name: string): Adopter =>
  (value, options) =>
    withHeaders(options, [[name, toText(value) || null]]);

const asBody: Adopter = (value, { body, form }, custom) => {
  if (body !== undefined || form)
    throw new IllegalArgumentError("the option 'POSTFIELDS' cannot go with a body");
  const size = Number(custom.get('POSTFIELDSIZE_LARGE') ?? custom.get('POSTFIELDSIZE') ?? -1);
  return {
    body: Buffer.from(value as string).subarray(0, size < 0 ? undefined : size),
    contentType: 'application/x-www-form-urlencoded',
  };
};

const asBodySize: Adopter = (value, { body }) => {
  if (body === undefined || Number(value) < 0) return {};
  const whole = toRequestBody(body);
  return {
    body: { size: Number(value), repeatable: whole.repeatable, open: (signal) => whole.open(signal) },
  };
};

const asTimeCondition: Adopter = (value, _options, custom) => {
  const seconds = Number(custom.get('TIMEVALUE_LARGE') ?? custom.get('TIMEVALUE') ?? 0);
  const changed = Number(value) !== CURL_TIMECOND.IFUNMODSINCE;
  return { timeCondition: isOn(value) ? { changed, since: new Date(seconds * 1000) } : undefined };
};

const asRange: Adopter = (value) => (isOn(value) ? { range: `${Number(value)}-` } : {});

/** In the order in which they apply: as in libcurl, `HTTPHEADER` outranks the options for single headers. */
const FOR_HTTP: Readonly<Record<string, Adopter>> = {
  USERAGENT: asHeader('User-Agent'),
  REFERER: asHeader('Referer'),
  COOKIE: asHeader('Cookie'),
  ACCEPT_ENCODING: (value, options) => ({
    ...(toText(value) && withHeaders(options, [['Accept-Encoding', toText(value)]])),
    compressed: true,
  }),
  HTTP_CONTENT_DECODING: (value) => (isOn(value) ? {} : { compressed: false }),
  TRANSFER_ENCODING: (value, options) =>
    isOn(value)
      ? withHeaders(options, [
          ['Connection', 'TE'],
          ['TE', 'gzip'],
        ])
      : {},
  HTTPHEADER: (value, options) =>
    withHeaders(options, Array.from(value as Iterable<unknown>, toText).map(parseHeaderLine)),
  POSTFIELDS: asBody,
  COPYPOSTFIELDS: asBody,
  POSTFIELDSIZE: asBodySize,
  POSTFIELDSIZE_LARGE: asBodySize,
  INFILESIZE: asBodySize,
  INFILESIZE_LARGE: asBodySize,
  POST: (value, { body, form }) => (isOn(value) ? { method: 'POST', body: form ? body : (body ?? '') } : {}),
  UPLOAD: (value, { body, form }) => (isOn(value) ? { method: 'PUT', body: form ? body : (body ?? '') } : {}),
  HTTPGET: (value) => (isOn(value) ? { method: 'GET' } : {}),
  NOBODY: (value) => (isOn(value) ? { method: 'HEAD' } : {}),
  CUSTOMREQUEST: (value) => ({ customRequest: toText(value) }),
  RANGE: (value) => ({ range: toText(value) }),
  RESUME_FROM: asRange,
  RESUME_FROM_LARGE: asRange,
  FAILONERROR: (value) => ({ fail: isOn(value) }),
  FOLLOWLOCATION: (value) => ({ followRedirects: isOn(value) }),
  MAXREDIRS: (value) => ({ maxRedirects: Number(value) < 0 ? Infinity : Number(value) }),
  POSTREDIR: (value) => ({ keepPostAfter: pickBits(value, POST_BITS) }),
  AUTOREFERER: (value) => ({ autoReferer: isOn(value) }),
  UNRESTRICTED_AUTH: (value) => ({ trustRedirects: isOn(value) }),
  REDIR_PROTOCOLS: (value) => ({ redirectProtocols: pickBits(value, WEB_BITS) }),
  REDIR_PROTOCOLS_STR: (value) => ({ redirectProtocols: pickSchemes(value) }),
  TIMEOUT: (value) => ({ timeout: Number(value) * 1000 }),
  TIMEOUT_MS: (value) => ({ timeout: Number(value) }),
};
const FOR_ALL: Readonly<Record<string, Adopter>> = { TIMECONDITION: asTimeCondition };

/** What would take the transfer out of our hands, or make libcurl read the process's stdin. */
function refuseUnusable(custom: Custom, http: boolean, { body }: TransferOptions): void {
  const uploadsNothing = !http && body === undefined;
  const name = ['URL', 'CONNECT_ONLY', ...(uploadsNothing ? ['UPLOAD'] : [])].find((each) =>
    custom.get(each),
  );
  if (!name) return;
  throw new IllegalArgumentError(`the option '${name}' cannot be set on this transfer`, {
    hint: "use an Easy from 'sundry/curl' by itself",
  });
}

/**
 * libcurl carries one exchange at a time, with our headers. Its options for headers, redirects, statuses and the
 * whole transfer would be overridden or come too late, so they become options of ours.
 */
export function adoptCurlOptions(url: string | URL, given: TransferOptions): TransferOptions {
  const custom = customOptions({ curlOptions: given.curlOptions, curlHandle: given.curlHandle });
  const http = isHttp(parseUrl(url).url);
  refuseUnusable(custom, http, given);
  const adopters = { ...(http && FOR_HTTP), ...FOR_ALL };
  const options = { ...given, takesCurlOption: (name: string) => !Object.hasOwn(adopters, name) };
  for (const [name, adopt] of Object.entries(adopters)) {
    const value = custom.get(name);
    if (value !== undefined && value !== null) Object.assign(options, adopt(value, options, custom));
  }
  return options;
}
