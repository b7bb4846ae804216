import { IllegalArgumentError } from '../../errors/index.js';

export interface Route {
  /** Starts with a slash and does not end with one, so it is empty for the whole site. */
  prefix: string;
  server: URL;
  /** What stands in the prefix's place, in the same form. */
  replacement: string;
}

/** A request for another server. */
export interface Forwarding {
  route: Route;
  /** With its query. */
  path: string;
}

const withoutLastSlash = (path: string): string => path.replace(/\/$/, '');

function parseRoute(typedPrefix: string, url: string): Route {
  const refuse = (reason: string, hint: string): never => {
    throw new IllegalArgumentError(`cannot pass '${typedPrefix}' on: ${reason}`, { hint });
  };
  if (!/^\/[^?#*]*$/.test(typedPrefix)) refuse('that is not the start of a path', 'write it as /api');
  const [, path] =
    /^https?:\/\/[^/?#@]+(\/[^?#]*)?$/i.exec(URL.canParse(url) ? url : '') ??
    refuse(
      'its target is not a plain HTTP URL',
      'write it as http://localhost:3000, with no user name or query',
    );
  const prefix = withoutLastSlash(new URL(`http://localhost${typedPrefix}`).pathname);
  const server = new URL(url);
  return { prefix, server, replacement: path === undefined ? prefix : withoutLastSlash(server.pathname) };
}

/** The longest prefix comes first, since it wins. */
export function parseRoutes(table: Readonly<Record<string, string>>): Route[] {
  const routes = Object.entries(table).map(([prefix, url]) => parseRoute(prefix, url));
  return routes.sort((a, b) => b.prefix.length - a.prefix.length);
}

/** What follows `prefix` in a path and query that starts with it. `/api` does not start `/apiary`. */
function restAfter(prefix: string, target: string): string | undefined {
  const rest = target.slice(prefix.length);
  return target.startsWith(prefix) && /^(?:[/?#]|$)/.test(rest) ? rest : undefined;
}

const rooted = (path: string): string => (path.startsWith('/') ? path : `/${path}`);

/** A path with `..` is never passed on: the other server would resolve it to something outside the prefix. */
export function findForwarding(routes: readonly Route[], target: string): Forwarding | undefined {
  for (const route of routes) {
    const rest = restAfter(route.prefix, target);
    if (rest === undefined || /^[^?]*(?:[/\\]|%2f|%5c)(?:\.|%2e){2}(?:[/\\?#;]|%2f|%5c|$)/i.test(rest))
      continue;
    return { route, path: rooted(route.replacement + rest) };
  }
  return undefined;
}

/** Keeps a browser on our side when the other server redirects to itself. */
export function mapLocation({ prefix, server, replacement }: Route, location: string): string {
  const local = restAfter(server.origin, location) ?? location;
  const rest = local.startsWith('/') && !local.startsWith('//') ? restAfter(replacement, local) : undefined;
  return rest === undefined ? location : rooted(prefix + rest);
}
