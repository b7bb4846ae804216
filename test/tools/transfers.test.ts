import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createSecureServer } from 'node:http2';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll } from 'vitest';
import { findPeer } from '../support/peers.js';
import { releasedPort } from '../support/protocols/loopback.js';
import { compareWithTool } from './support.js';

const BODY = 'echo installed\n';
const MODIFIED = 'Sun, 06 Nov 1994 08:49:37 GMT';
const seen = new Set();

/** A release site. `/302` and so on answer with that status, `/echo` tells the request, and the rest is `BODY`. */
async function answer(request, response) {
  const { url, method, headers } = request;
  const body = await text(request);
  const path = url.split('?')[0].slice(1);
  const end = (status, content, more) =>
    response.writeHead(status, { 'content-length': Buffer.byteLength(content), ...more }).end(content);
  const isFirst = !seen.has(url) && seen.add(url);
  response.sendDate = false;

  if (/^\d{3}$/.test(path)) return end(Number(path), `page ${path}\n`, { location: '/v2/tool%201.sh' });
  if (path === 'nowhere') return end(302, 'page\n');
  if (path === 'login') return end(302, '', { 'set-cookie': 'id=7', location: '/echo' });
  if (path === 'echo') {
    const told = ['authorization', 'content-type', 'cookie', 'x-token', 'cache-control'].map(
      (name) => headers[name],
    );
    return end(200, `${[method, headers['user-agent'].split('/')[0], ...told, body].join('|')}\n`);
  }
  if (path === 'private' && headers.authorization !== `Basic ${btoa('ann:secret')}`)
    return end(401, 'who?\n', { 'www-authenticate': 'Basic realm="x"' });
  if (path === 'headless' && method === 'HEAD') return end(501, '');
  if (path === 'busy' && isFirst) return end(503, '');
  if (path === 'cut' && isFirst)
    return response
      .writeHead(200, { 'content-length': BODY.length })
      .write('echo', () => request.socket.end());
  if (path === 'zipped') return end(200, gzipSync(BODY), { 'content-encoding': 'gzip' });
  const more = {
    'last-modified': MODIFIED,
    ...(path === 'named' && { 'content-disposition': 'attachment; filename="tool 2.sh"' }),
  };
  if (Date.parse(headers['if-modified-since']) >= Date.parse(MODIFIED)) return response.writeHead(304).end();
  const from = Number(/\d+/.exec(headers.range) ?? 0);
  if (from >= BODY.length) return end(416, '', { 'content-range': `bytes */${BODY.length}` });
  if (from > 0) more['content-range'] = `bytes ${from}-${BODY.length - 1}/${BODY.length}`;
  return end(from > 0 ? 206 : 200, BODY.slice(from), more);
}

/** Answers a line at once, but hangs up without a word if it has been told of the end by then. */
function answerLine(socket) {
  let told = false;
  socket.on('error', () => {}).on('end', () => (told = true));
  socket.once('data', (line) => setTimeout(() => socket.end(told ? '' : `got ${line}`), 1500));
}

const variables = {};
const servers = [];
let dir;

beforeAll(async () => {
  dir = mkdtempSync(join(tmpdir(), 'sundry-test-'));
  const [cert, key] = [join(dir, 'cert'), join(dir, 'key')];
  const open = async (server) => {
    servers.push(server.listen(0, '127.0.0.1'));
    await once(server, 'listening');
    return server.address().port;
  };
  if (findPeer('openssl')) {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test';
    const name = ['-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync('openssl', [...request.split(' '), ...name, '-out', cert, '-keyout', key], {
      stdio: 'ignore',
    });
    const options = { cert: readFileSync(cert), key: readFileSync(key), allowHTTP1: true };
    variables.S = `https://127.0.0.1:${await open(createSecureServer(options, answer))}`;
  }
  const udp = createSocket('udp4').on('message', (data, { port, address }) => udp.send(data, port, address));
  servers.push(udp.bind(0, '127.0.0.1'));
  await once(udp, 'listening');
  Object.assign(variables, {
    CA: cert,
    U: `http://127.0.0.1:${await open(createHttpServer(answer))}`,
    LINE: await open(createServer({ allowHalfOpen: true }, answerLine)),
    ECHO: await open(createServer((socket) => socket.on('error', () => {}).pipe(socket))),
    UDP: udp.address().port,
    CLOSED: await releasedPort(),
  });
});

afterAll(() => {
  for (const server of servers) server.close();
  rmSync(dir, { recursive: true });
});

const env = () => variables;
const setup = `mkdir home; echo old > old.sh; printf 'a=1\n' > form; printf echo > half.sh
  echo 'machine 127.0.0.1 login ann password secret' > netrc`;
const failing = (...lines) => lines.map((line) => ({ line, fails: true }));

compareWithTool('curl', { setup, env, peers: ['curl', 'openssl'] }, [
  'sundry curl -fsSL $U/302 | sh',
  'sundry curl -s $U/302 $U/404',
  "sundry curl --proto '=https' --tlsv1.2 -sSf --cacert $CA $S/install.sh",
  'sundry curl -fsSLO --compressed $U/zipped',
  'sundry curl -sSL -o bin/tool --create-dirs --retry 3 --retry-delay 1 "$U/busy?$$"',
  'sundry curl -#LOJ $U/named',
  'sundry curl --fail --silent --location --output /dev/null --write-out "%{url_effective}" $U/301',
  'sundry curl -so /dev/null -w "%{http_code} %{redirect_url}" --url $U/307',
  'sundry curl -ksI $S/a',
  'sundry curl -si --location-trusted -u ann:secret $U/302 --no-location -L',
  'sundry curl -s -X PUT -H "X-Token: t" --data-binary @form $U/echo',
  'sundry curl -sL -c jar $U/login && grep id jar && rm jar',
  'sundry curl -s --anyauth --netrc-file netrc $U/private',
  'sundry curl -fsS -z old.sh -o old.sh $U/a',
  'sundry curl -fL -C - -O $U/half.sh',
  'sundry curl -s --proto-default https -k ${S#*//}/a',
  'sundry curl -sRO "$U/{a,b}.sh" --output-dir home && stat -c %Y home/*',
  ...failing(
    'sundry curl -fsSL -o old.sh $U/404',
    'sundry curl -s --fail-with-body $U/500',
    'sundry curl -s --retry 2 "$U/cut?$$"',
    'sundry curl -f http://127.0.0.1:$CLOSED/',
    'sundry curl -s $S/a',
  ),
  { line: 'sundry curl -K form $U', refused: /'-K' is not supported/ },
  { line: 'sundry curl --pinnedpubkey sha256//a $S', refused: /--pinnedpubkey/ },
]);

compareWithTool('wget', { setup, env, peers: ['wget', 'openssl'] }, [
  'sundry wget -qO- $U/302 | sh',
  'sundry wget -q -O - $U/a $U/b',
  'sundry wget -O old.sh --progress=dot:giga $U/302',
  'sundry wget --quiet $U/302 $U/old.sh $U/old.sh "$U/a%20b%2Fc?v=1%202" $U/ "$U/[1-2]" && stat -c %Y 302',
  'sundry wget -nv -P downloads/x ${U#*//}/tool.sh',
  'sundry wget -q --directory-prefix=home/bin --no-use-server-timestamps $U/a && find home -newer old.sh -type f',
  'sundry wget -c $U/half.sh && sundry wget -c $U/half.sh',
  'sundry wget -nc $U/old.sh $U/new.sh',
  'touch -d 1990-01-01 half.sh; sundry wget -N $U/old.sh $U/half.sh $U/20200102',
  'sundry wget --content-disposition $U/named $U/named $U/302 $U/plain',
  'sundry wget --no-verbose --tries=1 --spider $U/health',
  'sundry wget -q --spider $U/302 $U/headless',
  'printf "$U/a\n\n$U/b\r\n" > list; sundry wget -q -i list -P out',
  'sundry wget -q --header "X-Token: 1" --header="x-token: 2" --no-cache -O- $U/echo',
  "sundry wget -qO- --post-data='@a=1' --header=Content-Type:application/json $U/echo",
  'sundry wget -qO- --method=put --body-file=form -U agent $U/echo',
  'sundry wget -qO- --user=ann --password=secret $U/echo $U/private',
  'sundry wget -qO- --auth-no-challenge --http-user ann --http-password x $U/login',
  'cp netrc home/.netrc; sundry wget -qO- $U/private',
  'sundry wget -q -t 3 -T 30 --waitretry=0 "$U/cut?$$" -O cut',
  'sundry wget -q --tries=2 --retry-on-http-error=503 -O a "$U/busy?$$"',
  'sundry wget --no-check-certificate -q -S $S/a',
  'sundry wget --https-only --secure-protocol=TLSv1_2 --ca-certificate=$CA -O a $S/a',
  'ALL_PROXY=127.0.0.1:$CLOSED sundry wget -4 -e robots=off -o /dev/null --compression=auto $U/zipped',
  'sundry wget -q $U/204 $U/a && sundry wget -q -O old.sh $U/204',
  `printf "127.0.0.1:\${U##*:}\\tFALSE\\t/\\tFALSE\\t0\\tid\\t7\\n" > jar; sundry wget -qO- --load-cookies jar $U/echo`,
  ...failing(
    'sundry wget -qN $U/304',
    'sundry wget -qO- $U/nowhere $U/305',
    'sundry wget -q -O no/such $U/a',
    'sundry wget -q $U/404 $U/a',
    'sundry wget -t1 --spider $U/headless',
    'sundry wget -nc -O new.sh $U/a && sundry wget -nc -O old.sh $U/a',
    'sundry wget -q "$U/busy?$$"',
    'sundry wget -q $U/private $U/404',
    'sundry wget -q --spider http://127.0.0.1:$CLOSED/',
    'sundry wget -qO- --content-on-error $U/500',
    'sundry wget -q --max-redirect=0 $U/302',
    'sundry wget -q $S/a',
    'sundry wget -q file:///dev/null',
  ),
  { line: 'sundry wget -r -np $U/', refused: /'-r' is not supported/ },
  { line: 'sundry wget -O both $U/a $U/b', refused: /takes one URL/ },
]);

compareWithTool('nc', { env, peers: ['nc.openbsd'] }, [
  'sundry nc -z 127.0.0.1 $ECHO',
  'sundry nc -4vz -w 5 localhost $ECHO',
  'echo ping | sundry nc 127.0.0.1 $LINE',
  'echo ping | sundry nc -N 127.0.0.1 $LINE',
  'seq 100000 | sundry nc -q 0 127.0.0.1 $ECHO | md5sum',
  'echo ping | sundry nc -w 1 127.0.0.1 $ECHO',
  'printf "GET /a HTTP/1.0\\r\\n\\r\\n" | sundry nc 127.0.0.1 ${U##*:}',
  'echo hits:1 | sundry nc -u -w1 127.0.0.1 $UDP',
  ...failing('sundry nc -z -w1 127.0.0.1 $CLOSED', 'sundry nc -6 -z 127.0.0.1 $ECHO'),
  { line: 'sundry nc -l 8000', refused: /'-l' is not supported/ },
  { line: 'sundry nc -z 127.0.0.1 $ECHO-$ECHO', refused: /only one port/ },
]);
