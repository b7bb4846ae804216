import { environment } from '../../io/index.js';
import { CurlCode, TransferError } from '../errors.js';
import type { TransferOptions } from '../options.js';
import { quoteUrl } from '../secrets.js';
import { hostOf, percentEncode, SCHEME, schemeOf } from './url.js';

const USUAL_PORT = '1080';

function matchesRange(address: string, entry: string): boolean {
  const { BlockList, isIP } = process.getBuiltinModule('node:net');
  const [, base = '', bits] = /^\[?([^/\]]+)\]?(?:\/(\d+))?$/.exec(entry) ?? [];
  const family = isIP(address);
  const width = family === 4 ? 32 : 128;
  if (isIP(base) !== family || Number(bits) > width) return false;
  const type = family === 4 ? 'ipv4' : 'ipv6';
  const range = new BlockList();
  range.addSubnet(base, Number(bits ?? width), type);
  return range.check(address, type);
}

/**
 * Whether a `no_proxy` list covers a host. A name covers itself and its subdomains, and an address or CIDR range
 * covers addresses. Nothing is looked up. The packages for the proxy variables know no ranges.
 */
export function bypassesProxy(host: string, list: string): boolean {
  const entries = list
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  if (entries.includes('*')) return true;
  if (process.getBuiltinModule('node:net').isIP(host))
    return entries.some((entry) => matchesRange(host, entry));
  const name = `.${host.toLowerCase().replace(/\.$/, '')}`;
  return entries.some((entry) => name.endsWith(`.${entry.replace(/^\*?\.|\.$/g, '')}`));
}

function parseProxy(text: string): URL {
  const full = SCHEME.test(text) ? text : `http://${text}`;
  if (!URL.canParse(full))
    throw new TransferError(CurlCode.proxyNotFound, `the proxy ${quoteUrl(text)} is not a valid URL`);
  const proxy = new URL(full);
  if (!/^(https?|socks(4a?|5h?)?):$/.test(proxy.protocol))
    throw new TransferError(
      CurlCode.cannotConnect,
      `the proxy ${quoteUrl(text)} is not HTTP, HTTPS or SOCKS`,
    );
  if (proxy.protocol !== 'https:' && !/:\d+\/?$/.test(full)) proxy.port ||= USUAL_PORT;
  return proxy;
}

export function chooseProxy(url: URL, options: TransferOptions, env = environment()): URL | undefined {
  if (url.protocol === 'file:' || options.unixSocket !== undefined) return undefined;
  // Under CGI, a request's `Proxy` header arrives as HTTP_PROXY, so curl never reads that one.
  const read = (name: string): string | undefined =>
    env[name] || (name === 'http_proxy' ? undefined : env[name.toUpperCase()]);
  const text = options.proxy ?? (read(`${schemeOf(url)}_proxy`) || read('all_proxy'));
  if (!text || bypassesProxy(hostOf(url), options.noProxy ?? read('no_proxy') ?? '')) return undefined;

  const proxy = parseProxy(text);
  if (options.proxyAuth) {
    proxy.username = percentEncode(options.proxyAuth.username, /\W+/g);
    proxy.password = percentEncode(options.proxyAuth.password ?? '', /\W+/g);
  }
  return proxy;
}
