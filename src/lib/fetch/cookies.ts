import type * as Tough from 'tough-cookie';
import { BadFormatError } from '../errors/index.js';
import { decodeName, encodeName } from '../io/index.js';
import { hostOf, parseUrl } from './request/url.js';

const FILE_HEADING = '# Netscape HTTP Cookie File\n\n';
const HTTP_ONLY = '#HttpOnly_';
const CONTROLS = /[\0-\x08\n-\x1f\x7f]/;
/** Of the name and the value together, as in browsers and curl. */
const MAX_COOKIE_SIZE = 4096;
const LATEST_TIME = 8.64e15;

/** Cookies that transfers share, kept by the rules of RFC 6265. */
export interface CookieJar {
  /** Adds the cookies of a file in the Netscape format of `curl -c`, or of `Set-Cookie` lines with a domain. */
  load(text: string, options?: { dropSessionCookies?: boolean | undefined }): void;
  /** Takes the value of a `Set-Cookie` header from `url`. One that may not be set there is ignored. */
  store(header: string, url: string | URL): void;
  /** The value of the `Cookie` header for a URL, or `''`. */
  headerFor(url: string | URL): string;
  /** The cookies in the Netscape format. */
  toString(): string;
  /** @internal To be awaited before `store`. */
  prepare?(): Promise<unknown>;
}

function parseLine({ Cookie }: typeof Tough, line: string): Tough.Cookie | undefined {
  if (CONTROLS.test(line)) return undefined;
  if (/^set-cookie:/i.test(line)) {
    const cookie = Cookie.parse(line.slice(line.indexOf(':') + 1));
    return cookie && Object.assign(cookie, { hostOnly: false, path: cookie.path ?? '/' });
  }
  const httpOnly = line.startsWith(HTTP_ONLY);
  const fields =
    /^\.?(\S+)\t(TRUE|FALSE)\t([^\t]*)\t(TRUE|FALSE)\t(-?[\d.]*)\t([^\t]*)(?:\t([^\t]*))?\t*$/i.exec(
      httpOnly ? line.slice(HTTP_ONLY.length) : line,
    );
  if (!fields) return undefined;
  const [, domain, subdomains, path, secure, expiry, key, value = ''] = fields;
  return new Cookie({
    // wget adds the port, by which RFC 6265 keeps no cookies apart.
    domain: domain!.toLowerCase().replace(/^([^:]+):\d+$/, '$1'),
    hostOnly: /false/i.test(subdomains!),
    path,
    secure: /true/i.test(secure!),
    expires: Number(expiry) > 0 ? new Date(Math.min(Number(expiry) * 1000, LATEST_TIME)) : 'Infinity',
    key,
    value,
    httpOnly,
  });
}

function formatLine(cookie: Tough.Cookie): string {
  const flag = (on: boolean): string => (on ? 'TRUE' : 'FALSE');
  const expiry = cookie.expiryTime() ?? Infinity;
  const domain = (cookie.httpOnly ? HTTP_ONLY : '') + (cookie.hostOnly ? '' : '.') + cookie.domain;
  const seconds = Number.isFinite(expiry) ? Math.floor(expiry / 1000) : 0;
  return `${[domain, flag(!cookie.hostOnly), cookie.path, flag(cookie.secure), seconds, cookie.key, cookie.value].join('\t')}\n`;
}

/** What the rules look at in a URL. The path stays escaped, as the server saw it, where tough-cookie would decode it. */
function siteOf(url: string | URL): { host: string; path: string; secure: boolean } {
  const { url: parsed, target } = parseUrl(url, true);
  const host = hostOf(parsed).replace(/\.$/, '');
  const secure = parsed.protocol === 'https:' || /^(127\.0\.0\.1|::1|(.+\.)?localhost)$/.test(host);
  return { host, path: target.split('?')[0]!, secure };
}

function isWithin(tough: typeof Tough, host: string, { domain, hostOnly }: Tough.Cookie): boolean {
  return host === domain || (!hostOnly && tough.domainMatch(host, domain, false) === true);
}

/** Gives a cookie its domain and path, unless the site may not set it. */
function admit(tough: typeof Tough, cookie: Tough.Cookie, url: string | URL): boolean {
  const { host, path, secure } = siteOf(url);
  if (cookie.key.length + cookie.value.length > MAX_COOKIE_SIZE) return false;
  // In a cookie file, a tab would start another field.
  if ([cookie.key, cookie.value, cookie.path].join().includes('\t')) return false;
  // An address has no subdomains.
  cookie.hostOnly = !cookie.domain || /^[\d.]+$|:/.test(host);
  const domain = (cookie.domain = cookie.domain?.replace(/\.$/, '') ?? host);
  cookie.path = cookie.path?.replace(/^"(.*)"$/, '$1').replace(/(?<=.)\/$/, '') ?? tough.defaultPath(path);
  const registered = (): boolean =>
    Boolean(tough.getPublicSuffix(domain, { allowSpecialUseDomain: true, ignoreError: true })) &&
    (domain.includes('.') || domain === 'localhost');
  // A host may name itself, whatever it is called, but no suffix that others share.
  if (!isWithin(tough, host, cookie) || (domain !== host && !registered())) return false;
  if (cookie.secure && !secure) return false;
  if (/^__Host-/i.test(cookie.key)) return cookie.secure && cookie.hostOnly && cookie.path === '/';
  return cookie.secure || !/^__Secure-/i.test(cookie.key);
}

/**
 * Makes an empty jar.
 *
 * @example
 * const cookies = await createCookieJar();
 * await openUrlReader(loginUrl, { cookies, body: new URLSearchParams({ user, password }) }).readAll();
 * await download(reportUrl, 'report.pdf', { cookies });
 */
export async function createCookieJar(): Promise<CookieJar> {
  const tough = await import('tough-cookie');
  const jar = new Map<string, Tough.Cookie>();
  const put = (cookie: Tough.Cookie): void => {
    // tough-cookie counts `Max-Age` from this.
    cookie.lastAccessed = new Date();
    jar.set(JSON.stringify([cookie.domain, cookie.path, cookie.key]), cookie);
  };
  const list = (): Tough.Cookie[] =>
    [...jar.values()].filter((cookie) => (cookie.expiryTime() ?? Infinity) > Date.now());
  // Inside the jar, as in a header, each character is one byte.
  return {
    load(text, { dropSessionCookies = false } = {}) {
      for (const [index, raw] of encodeName(text)
        .toString('latin1')
        .split(/\r\n?|\n/)
        .entries()) {
        const line = raw.replace(/^[ \t]+| +$/g, '');
        // A file saved with `curl -D` also has a status line and other headers.
        if (/^($|#(?!HttpOnly_)|HTTP\/|(?!set-cookie)[\w-]+: )/i.test(line)) continue;
        const cookie = parseLine(tough, line);
        if (!cookie)
          throw new BadFormatError(`line ${index + 1} is not a cookie`, {
            hint: 'a cookie file has seven fields a line, between tabs',
          });
        if (!cookie.domain)
          throw new BadFormatError(`the cookie on line ${index + 1} has no domain`, {
            hint: 'save cookies with --cookie-jar',
          });
        if (!dropSessionCookies || cookie.isPersistent()) put(cookie);
      }
    },
    store(header, url) {
      const cookie = CONTROLS.test(header) ? undefined : tough.Cookie.parse(header);
      if (cookie && admit(tough, cookie, url)) put(cookie);
    },
    headerFor(url) {
      const { host, path, secure } = siteOf(url);
      return list()
        .filter((cookie) => isWithin(tough, host, cookie) && tough.pathMatch(path, cookie.path || '/'))
        .filter((cookie) => secure || !cookie.secure)
        .sort((a, b) => b.path!.length - a.path!.length)
        .map((cookie) => cookie.cookieString())
        .join('; ');
    },
    toString() {
      const lines = list().map(formatLine);
      return decodeName(Buffer.from(FILE_HEADING + lines.join(''), 'latin1'));
    },
  };
}

/** An empty jar for one run's transfers, which costs nothing until a server sets a cookie. */
export function createIdleJar(): CookieJar {
  let jar: CookieJar | undefined;
  let making: Promise<unknown> | undefined;
  return {
    prepare: () => (making ??= createCookieJar().then((made) => (jar = made))),
    load: (text, options) => jar!.load(text, options),
    store: (header, url) => jar!.store(header, url),
    headerFor: (url) => jar?.headerFor(url) ?? '',
    toString: () => jar?.toString() ?? FILE_HEADING,
  };
}
