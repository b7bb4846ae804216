import {
  CURL_HTTP_VERSION,
  CURL_IPRESOLVE,
  CURL_SSLVERSION,
  CURL_TIMECOND,
  CURLAUTH,
  CURLUSESSL,
  type EasyOptions,
} from '../../curl/index.js';
import { IllegalArgumentError } from '../../errors/index.js';
import { isHttp } from '../request/url.js';
import type { TlsOptions, TransportRequest } from '../transport.js';
import { USUAL_KEEP_ALIVE_TIME } from '../timers.js';
import { isPkcs12 } from '../trust.js';
import { canResume, traitsOf } from './schemes.js';
import { sshOptions } from './ssh.js';

const BUFFER_SIZE = 512 * 1024;
/** `CURLPROTO_HTTP | CURLPROTO_HTTPS`. */
const WEB_PROTOCOLS = 3;

/** What libcurl sends unless it is told not to. */
const IMPLIED_HEADERS = ['Accept', 'Content-Type', 'Expect'];

const AUTH = {
  basic: CURLAUTH.BASIC,
  digest: CURLAUTH.DIGEST,
  ntlm: CURLAUTH.NTLM,
  negotiate: CURLAUTH.NEGOTIATE,
  any: CURLAUTH.ANY,
};
const HTTP_VERSIONS = {
  '1.0': CURL_HTTP_VERSION.V1_0,
  '1.1': CURL_HTTP_VERSION.V1_1,
  '2': CURL_HTTP_VERSION.V2TLS,
  '2-prior-knowledge': CURL_HTTP_VERSION.V2_PRIOR_KNOWLEDGE,
};
const TLS_VERSIONS = { '1.2': CURL_SSLVERSION.TLSv1_2, '1.3': CURL_SSLVERSION.TLSv1_3 };
const MAX_VERSION_SHIFT = 16;
const START_TLS = { try: CURLUSESSL.TRY, require: CURLUSESSL.ALL };
const FAMILIES = { 4: CURL_IPRESOLVE.V4, 6: CURL_IPRESOLVE.V6 };

/** In libcurl's list, `Name:` removes a header and `Name;` sends it empty. */
function formatHeaders({ headers, omitsHost }: TransportRequest): Buffer[] {
  const given = new Set(headers.map(([name]) => name.toLowerCase()));
  return [
    ...headers.map(([name, value]) => (value === '' ? `${name};` : `${name}: ${value}`)),
    ...(omitsHost ? ['Host:'] : []),
    ...IMPLIED_HEADERS.filter((name) => !given.has(name.toLowerCase())).map((name) => `${name}:`),
  ].map((line) => Buffer.from(line, 'latin1'));
}

function httpOptions(request: TransportRequest): EasyOptions {
  const { url, target, method, body, headOnly, credentials } = request;
  const isPath = target.startsWith('/');
  const NOBODY = !body && (headOnly || method === 'HEAD');
  return {
    URL: isPath ? url.origin + target : url.href,
    REQUEST_TARGET: isPath ? undefined : target,
    PATH_AS_IS: true,
    NOBODY,
    // Left to libcurl, GET gives way to a method that the caller's own options imply.
    CUSTOMREQUEST: method === 'GET' && !body && !NOBODY ? undefined : method,
    HTTPHEADER: formatHeaders(request),
    HTTP_VERSION: HTTP_VERSIONS[request.httpVersion ?? '1.1'],
    HTTPAUTH: credentials && AUTH[credentials.kind ?? 'basic'],
    // Which codings libcurl would undo by itself depends on its version.
    HTTP_CONTENT_DECODING: false,
    REDIR_PROTOCOLS: WEB_PROTOCOLS,
  };
}

/** libcurl would send what follows a line break as a command of its own. */
function refuseLineBreaks({ credentials, mailFrom, mailRcpt = [] }: TransportRequest): void {
  const values = {
    'a user name': [credentials?.username],
    'a password': [credentials?.password],
    'a mail address': [mailFrom, ...mailRcpt],
  };
  for (const [subject, texts] of Object.entries(values)) {
    if (texts.some((text) => /[\r\n]/.test(text ?? '')))
      throw new IllegalArgumentError(`${subject} cannot hold a line break`);
  }
}

function otherOptions(request: TransportRequest): EasyOptions {
  const { url, body, resumeFrom, timeCondition } = request;
  refuseLineBreaks(request);
  return {
    URL: url.href,
    NOBODY: request.headOnly,
    CUSTOMREQUEST: request.method,
    RANGE: request.range,
    RESUME_FROM_LARGE: !body && canResume(url) ? resumeFrom : undefined,
    FILETIME: !body,
    ...(timeCondition &&
      !body && {
        TIMECONDITION: timeCondition.changed ? CURL_TIMECOND.IFMODSINCE : CURL_TIMECOND.IFUNMODSINCE,
        TIMEVALUE_LARGE: Math.floor(timeCondition.since.getTime() / 1000),
      }),
    MAIL_FROM: request.mailFrom,
    MAIL_RCPT: request.mailRcpt,
  };
}

function tlsOptions({
  insecure,
  certFile,
  keyFile,
  passphrase,
  minVersion,
  maxVersion,
  ciphers,
  startTls,
}: TlsOptions): EasyOptions {
  return {
    ...(insecure && { SSL_VERIFYPEER: 0, SSL_VERIFYHOST: 0 }),
    SSLCERT: certFile,
    SSLCERTTYPE: certFile && isPkcs12(certFile) ? 'P12' : undefined,
    SSLKEY: keyFile,
    KEYPASSWD: passphrase,
    SSLVERSION:
      (minVersion ? TLS_VERSIONS[minVersion] : 0) |
      (maxVersion ? TLS_VERSIONS[maxVersion] << MAX_VERSION_SHIFT : 0),
    SSL_CIPHER_LIST: ciphers,
    USE_SSL: startTls && START_TLS[startTls],
  };
}

function routeOptions({
  proxy,
  proxyTunnel,
  connectTimeout,
  family,
  resolve,
  connectTo,
  keepAliveTime = USUAL_KEEP_ALIVE_TIME,
  unixSocket,
}: TransportRequest): EasyOptions {
  return {
    // Empty strings keep libcurl from reading the proxy variables.
    PROXY: proxy?.href ?? '',
    NOPROXY: '',
    // A URL leaves out its scheme's usual port, where libcurl would assume 1080.
    PROXYPORT: proxy?.protocol === 'http:' && proxy.port === '' ? 80 : undefined,
    HTTPPROXYTUNNEL: proxy && proxyTunnel,
    SUPPRESS_CONNECT_HEADERS: true,
    CONNECTTIMEOUT_MS: connectTimeout && Math.min(Math.ceil(connectTimeout), 2 ** 31 - 1),
    IPRESOLVE: family && FAMILIES[family],
    RESOLVE: resolve,
    CONNECT_TO: connectTo,
    TCP_KEEPALIVE: keepAliveTime > 0,
    TCP_KEEPIDLE: Math.ceil(keepAliveTime / 1000) || undefined,
    UNIX_SOCKET_PATH: unixSocket,
  };
}

/** All that decides whom libcurl talks to and as whom. Requests that agree on it may share a connection. */
export function connectionOptions(
  request: TransportRequest,
  custom: ReadonlyMap<string, unknown>,
): EasyOptions {
  const { url, credentials } = request;
  return {
    ...routeOptions(request),
    ...tlsOptions(request.tls ?? {}),
    ...(traitsOf(url).ssh && sshOptions(request, custom)),
    USERNAME: credentials?.username,
    PASSWORD: credentials && (credentials.password ?? ''),
    BUFFERSIZE: BUFFER_SIZE,
    UPLOAD_BUFFERSIZE: BUFFER_SIZE,
  };
}

/** What is asked of the server, apart from the body. */
export function requestOptions(request: TransportRequest): EasyOptions {
  return isHttp(request.url) ? httpOptions(request) : otherOptions(request);
}
