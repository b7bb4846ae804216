import { fileURLToPath } from 'node:url';
import { IllegalArgumentError } from '../../errors/index.js';

export type Target =
  | { kind: 'url'; url: URL }
  | { kind: 'port'; host: string; port: number }
  | { kind: 'socket'; path: string }
  | { kind: 'path'; path: string };

const HINT = 'a target is an HTTP or HTTPS URL, HOST:PORT, unix:SOCKET or a path';

export function parseTarget(text: string): Target {
  const refuse = (problem: string): IllegalArgumentError => new IllegalArgumentError(problem, { hint: HINT });
  if (text === '') throw refuse('the target is empty');
  if (/^unix:./.test(text)) return { kind: 'socket', path: text.slice('unix:'.length) };

  const address = /^(?:tcp:(?:\/\/)?)?(?:\[([^\]]+)\]:|([\w.-]*):|(?<=^tcp:))(\d+)$/.exec(text);
  if (address) {
    const port = Number(address[3]);
    if (port < 1 || port > 65535) throw refuse(`the port in '${text}' is not from 1 to 65535`);
    return { kind: 'port', host: address[1] ?? (address[2] || 'localhost'), port };
  }
  if (/^[\w.-]+:\d+\//.test(text)) throw refuse(`'${text}' needs http:// or https:// before it`);

  const scheme = /^([a-z][\w+-]+):\/\//i.exec(text)?.[1]!.toLowerCase();
  if (scheme === undefined) return { kind: 'path', path: text };
  if (scheme.endsWith('-get'))
    throw refuse(`a GET is what is sent anyway, so write ${scheme.slice(0, -4)}://`);
  if (!['http', 'https', 'file'].includes(scheme)) throw refuse(`cannot wait for a ${scheme}: URL`);
  if (!URL.canParse(text)) throw refuse(`a target is not a valid ${scheme}: URL`);
  return scheme === 'file'
    ? { kind: 'path', path: fileURLToPath(text) }
    : { kind: 'url', url: new URL(text) };
}

/** For messages. A URL's password and query may be secrets. */
export function describeTarget(target: Target): string {
  if (target.kind === 'url') return target.url.origin + target.url.pathname;
  if (target.kind !== 'port') return `'${target.path}'`;
  return `${target.host.includes(':') ? `[${target.host}]` : target.host}:${target.port}`;
}
