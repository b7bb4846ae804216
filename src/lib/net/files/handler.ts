import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { PermissionError, toSundryError } from '../../errors/index.js';
import { renderListing } from './listing.js';
import { sendFile, sendPage, sendStatus } from './respond.js';
import type { FileServerOptions } from './serve.js';
import { type Entry, Site } from './site.js';
import { encodeSegment, parseUrlPath } from './url-path.js';

const METHODS = 'GET, HEAD, OPTIONS';

function allowOtherOrigins({ method, headers }: IncomingMessage, response: ServerResponse): void {
  response.setHeader('Access-Control-Allow-Origin', '*');
  response.setHeader('Access-Control-Expose-Headers', '*');
  if (method !== 'OPTIONS') return;
  response.setHeader('Access-Control-Allow-Methods', METHODS);
  response.setHeader('Access-Control-Allow-Headers', headers['access-control-request-headers'] ?? '*');
}

/** A missing script or image must stay a 404: the page in its place would hide the mistake. */
function wantsPage({ headers }: IncomingMessage, names: readonly string[]): boolean {
  return extname(names.at(-1) ?? '') === '' || Boolean(headers.accept?.includes('text/html'));
}

async function findIndex(site: Site, names: readonly string[]): Promise<Entry | undefined> {
  const index = await site.find([...names, 'index.html']);
  return index?.stats.isFile() ? index : undefined;
}

async function answerGet(
  site: Site,
  spa: boolean,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const path = parseUrlPath(request.url!);
  if (!path) return sendStatus(response, 400);
  const { names, endsWithSlash, query } = path;
  const entry = await site.find(names);
  if (entry?.stats.isFile() && !endsWithSlash) return sendFile(request, response, entry);

  const folder = entry?.stats.isDirectory() ? entry : undefined;
  const index = folder && (await findIndex(site, names));
  const app = spa && !index && !site.hides(names) && wantsPage(request, names) && (await findIndex(site, []));
  if (app) return sendFile(request, response, app);
  if (!folder) return sendStatus(response, 404);
  if (!endsWithSlash) {
    response.setHeader('Location', `/${names.map((name) => `${encodeSegment(name)}/`).join('')}${query}`);
    return sendStatus(response, 301);
  }
  if (index) return sendFile(request, response, index);
  sendPage(response, renderListing(names, await site.list(names, folder)));
}

/** Checks the folder and returns what answers each request for it. */
export async function createHandler(
  folder: string,
  { cors, spa = false, hidden = false }: FileServerOptions,
): Promise<(request: IncomingMessage, response: ServerResponse) => void> {
  const site = await Site.open(folder, hidden);
  return (request, response) => {
    // Files change under a local server, and another folder may be on this port tomorrow.
    response.setHeader('Cache-Control', 'no-cache');
    response.setHeader('X-Content-Type-Options', 'nosniff');
    if (cors) allowOtherOrigins(request, response);
    if (request.method === 'GET' || request.method === 'HEAD') {
      answerGet(site, spa, request, response).catch((error) => {
        sendStatus(response, toSundryError(error) instanceof PermissionError ? 403 : 500);
      });
    } else {
      response.setHeader('Allow', METHODS);
      if (request.method === 'OPTIONS') response.writeHead(204).end();
      else sendStatus(response, 405);
    }
  };
}
