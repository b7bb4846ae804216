import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { tempDir } from './files.js';
import { findPeer, needPeers } from './peers.js';
import { start, sundry, until } from './process.js';
import { listen, releasedPort, serveHttp } from './protocols/loopback.js';
import { makeCertificate } from './protocols/python.js';

// The library reads these, and a proxy of the machine's must not stand between a test and loopback.
for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];

export const fetch = (args, options) => sundry(['fetch', ...args], options);
export const sha256 = (data) => createHash('sha256').update(data).digest('hex');

/** Bytes that differ from place to place and from seed to seed. */
export const noise = (length, seed = '') =>
  createHash('shake128', { outputLength: length }).update(`${seed}`).digest();

/** Random text made of the pieces that matter to a parser. */
export const textOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });

/** What `parse` returns, or nothing if it throws a `Refusal`. Any other error goes on up. */
export function valueOrRefusal(parse, Refusal) {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

/** The files of a folder, as text by name. */
export const filesIn = (dir) =>
  Object.fromEntries(readdirSync(dir).map((name) => [name, readFileSync(join(dir, name), 'latin1')]));

/** A server that keeps each request, and then calls `answer(response, request, index)`. */
export async function record(answer = (response) => response.end('ok')) {
  const requests = [];
  const url = await serveHttp(async (incoming, response) => {
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const { method, url: target, headers, rawHeaders, socket } = incoming;
    const request = {
      method,
      version: incoming.httpVersion,
      target,
      headers,
      rawHeaders,
      body: body.toString('latin1'),
      port: socket.remotePort,
    };
    answer(response, request, requests.push(request) - 1);
  });
  return { url, requests };
}

/** A server that answers every request with these bytes, and closes. */
export async function serveRaw(bytes) {
  const server = createServer((socket) => socket.once('data', () => socket.end(bytes, 'latin1')));
  return `http://127.0.0.1:${await listen(server)}`;
}

/**
 * Serves `file.content` with ranges. A test may change `file` between requests: `content`, `headers`, `cuts` (how
 * many bytes each coming answer has before it breaks off), `stall` (wait there instead), `ranges`, and `ifRange`.
 */
export async function serveFile(content, more = {}) {
  const file = {
    content,
    headers: { etag: '"one"' },
    cuts: [],
    stall: false,
    ranges: true,
    ifRange: true,
    ...more,
  };
  const server = await record((response, { headers }) => {
    const whole = Buffer.from(file.content);
    const condition = file.ifRange && headers['if-range'];
    const current = !condition || Object.values(file.headers).includes(condition);
    const from = file.ranges && current && headers.range ? Number(/\d+/.exec(headers.range)) : undefined;
    if (from >= whole.length)
      return response.writeHead(416, { 'content-range': `bytes */${whole.length}` }).end('no');
    const body = whole.subarray(from);
    response.writeHead(from === undefined ? 200 : 206, {
      ...file.headers,
      'content-length': body.length,
      ...(from !== undefined && { 'content-range': `bytes ${from}-${whole.length - 1}/${whole.length}` }),
    });
    const cut = file.cuts.shift();
    if (cut === undefined) return response.end(body);
    response.write(body.subarray(0, cut), () => file.stall || response.socket.end());
    file.afterCut?.();
  });
  return Object.assign(file, server, {
    url: `${server.url}/file`,
    asked: () => server.requests.map(({ headers }) => headers.range),
  });
}

function untilListening(port) {
  const probe = () =>
    new Promise((resolve) => {
      const socket = connect(port, '127.0.0.1', () => resolve(socket.destroy())).on('error', () =>
        resolve(false),
      );
    });
  return until(probe, `a server on port ${port}`);
}

/** nginx on a new folder of `files`: plain, TLS with HTTP/2, HTTP/2 without TLS, and TLS that wants a client's certificate. */
export async function startNginx(context, files = {}) {
  needPeers(context, 'nginx');
  const [root, dir] = [tempDir(files), tempDir()];
  const [server, client] = [makeCertificate(context), makeCertificate(context)];
  const ports = new Set();
  while (ports.size < 4) ports.add(await releasedPort());
  const [plain, secure, h2c, mutual] = ports;
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${dir}/${kind};`,
  );
  writeFileSync(
    join(dir, 'nginx.conf'),
    `daemon off; master_process off; pid ${dir}/pid; events {}
     http {
       ${temporary.join(' ')} access_log off; root ${root}; client_max_body_size 0; dav_methods PUT;
       gzip on; gzip_types *; ssl_certificate ${server.cert}; ssl_certificate_key ${server.key};
       server { listen 127.0.0.1:${plain}; listen 127.0.0.1:${secure} ssl http2; listen 127.0.0.1:${h2c} http2; }
       server { listen 127.0.0.1:${mutual} ssl; ssl_client_certificate ${client.cert}; ssl_verify_client on; }
     }`,
  );
  start(findPeer('nginx'), ['-e', 'stderr', '-p', dir, '-c', 'nginx.conf']);
  await untilListening(mutual);
  return {
    root,
    ca: server.cert,
    client,
    plain: `http://127.0.0.1:${plain}`,
    secure: `https://127.0.0.1:${secure}`,
    h2c: `http://127.0.0.1:${h2c}`,
    mutual: `https://127.0.0.1:${mutual}`,
  };
}

/** tinyproxy, whose `waitFor` watches its log of requests. */
export async function startTinyproxy(context, settings = '') {
  needPeers(context, 'tinyproxy');
  const port = await releasedPort();
  const dir = tempDir({ conf: `Port ${port}\nListen 127.0.0.1\nLogLevel Connect\n${settings}\n` });
  const { waitFor } = start(findPeer('tinyproxy'), ['-d', '-c', join(dir, 'conf')]);
  await untilListening(port);
  return { host: `127.0.0.1:${port}`, waitFor };
}
