import { IllegalArgumentError } from '../../errors/index.js';
import type { TransportRequest } from '../transport.js';
import { portOf } from './url.js';

const RULE = /^(\[[^\]]*\]|[^:]*):(\d*):(\[[^\]]*\]|[^:/?#@\\]*)(?::(\d*))?$/;

/** Where the connection for a URL is to go: what the first rule of `connectTo` that fits says, or the URL itself. */
export function findEndpoint({ url, connectTo = [] }: Pick<TransportRequest, 'url' | 'connectTo'>): URL {
  for (const rule of connectTo) {
    const [, host, port, newHost, newPort] = RULE.exec(rule) ?? [];
    const endpoint = `${url.protocol}//${newHost || url.hostname}:${newPort || portOf(url)}`;
    if (host === undefined || !URL.canParse(endpoint))
      throw new IllegalArgumentError(`'${rule}' is not HOST:PORT:OTHER_HOST:OTHER_PORT`);
    const fits = (!host || host.toLowerCase() === url.hostname) && (!port || Number(port) === portOf(url));
    if (fits && (newHost || newPort)) return new URL(endpoint);
  }
  return url;
}
