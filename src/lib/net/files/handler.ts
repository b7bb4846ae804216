import { extname } from 'node:path';
import { PermissionError, toSundryError } from '../../errors/index.js';
import { renderListing } from './listing.js';
import type { FileServerOptions } from './options.js';
import type { Reply } from './reply.js';
import { sendFile } from './send-file.js';
import type { Entry, Site } from './site.js';
import { encodeSegment, parseUrlPath } from './url-path.js';

const METHODS = 'GET, HEAD, OPTIONS';
const INDEX = 'index.html';

function allowOtherOrigins({ request, headers }: Reply): void {
  headers['Access-Control-Allow-Origin'] = '*';
  headers['Access-Control-Expose-Headers'] = '*';
  if (request.method !== 'OPTIONS') return;
  headers['Access-Control-Allow-Methods'] = METHODS;
  headers['Access-Control-Allow-Headers'] = request.headers['access-control-request-headers'] ?? '*';
}

/** A missing script or image must stay a 404: the page in its place would hide the mistake. */
function wantsPage({ request }: Reply, names: readonly string[]): boolean {
  return extname(names.at(-1) ?? '') === '' || Boolean(request.headers.accept?.includes('text/html'));
}

function sendNotFound(reply: Reply, site: Site): void {
  const page = site.findFile(['404.html']);
  return page ? sendFile(reply, site, page, { errorStatus: 404 }) : reply.sendStatus(404);
}

function sendFailure(reply: Reply, error: unknown): void {
  reply.sendStatus(toSundryError(error) instanceof PermissionError ? 403 : 500);
}

function answerGet(reply: Reply, site: Site, options: FileServerOptions, passOn: () => boolean): void {
  const { spa, cleanUrls, listings = true, cacheControl } = options;
  const send = (file: Entry): void => sendFile(reply, site, file, { cacheControl });
  const path = parseUrlPath(reply.request.url!);
  if (!path) return reply.sendStatus(400);
  const { names, endsWithSlash, query } = path;
  const entry = site.find(names);
  if (entry?.stats.isFile() && !endsWithSlash) return send(entry);

  // A page's relative links hold under only one of its two spellings, so the other is redirected.
  const redirect = (slash: string): void =>
    reply.redirect(`/${names.map(encodeSegment).join('/')}${slash}${query}`);
  const page = cleanUrls && site.findSibling(names, '.html');
  if (page && !endsWithSlash) return send(page);
  const folder = entry?.stats.isDirectory() ? entry : undefined;
  const index = folder && site.findFile([...names, INDEX]);
  if (page && !index) return redirect('');

  const app = spa && !index && !site.hides(names) && wantsPage(reply, names) && site.findFile([INDEX]);
  if (app) return send(app);
  if (!folder || !(index ?? listings)) return passOn() ? undefined : sendNotFound(reply, site);
  if (!endsWithSlash) return redirect(names.length > 0 ? '/' : '');
  if (index) return send(index);
  site
    .list(folder)
    .then((entries) => reply.sendPage(renderListing(names, entries)))
    .catch((error) => sendFailure(reply, error));
}

/**
 * Answers one request from the site's files.
 *
 * @param passOn Gets a request that no file answers, and returns whether it has seen to it.
 */
export function answerFromSite(
  reply: Reply,
  site: Site,
  options: FileServerOptions,
  passOn: () => boolean,
): void {
  const { method } = reply.request;
  if (options.cors) allowOtherOrigins(reply);
  try {
    if (method === 'GET' || method === 'HEAD') return answerGet(reply, site, options, passOn);
    if (!(options.cors && method === 'OPTIONS') && passOn()) return;
    reply.headers.Allow = METHODS;
    if (method === 'OPTIONS') reply.begin(204).end();
    else reply.sendStatus(405);
  } catch (error) {
    sendFailure(reply, error);
  }
}
