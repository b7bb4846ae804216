import { createServer } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { generateKey } from '../../../../src/lib/crypto/index.js';
import { tempDir } from '../../../support/files.js';
import { filesIn, record, sha256 } from '../../../support/http.js';
import { listen, releasedPort } from '../../../support/protocols/loopback.js';
import { exerciseGroup } from '../support.js';

test('fetching', async () => {
  const dir = tempDir({ sent: 'data' });
  const { publicKey } = await generateKey({ type: 'ed25519' });
  const { url, requests } = await record((response, { target, method, body, headers }) => {
    if (target === '/moved') response.writeHead(302, { location: '/' }).end();
    else if (target === '/gone' || /\.(sig|minisig|asc|gpg|sign)$/.test(target))
      response.writeHead(404).end('no');
    else if (target === '/tool.gz') response.end(gzipSync('tool'));
    else if (target !== '/stall') response.setHeader('X-Seen', headers['x-say'] ?? '').end(method + body);
  });
  await exerciseGroup(
    'Fetching',
    [
      [
        'Response r = Fetch(U + "/moved", headers -> {"X-Say" -> "hi"}); Output r.status, r.url, r.headers["x-seen"];',
        `200${url}/hi`,
      ],
      ['Decode(Fetch(U, body -> "x").body) | Fetch(U + "/gone").status | FetchText(U)', 'POSTx 404 GET'],
      ['FetchText(U + "/gone")', /^HttpStatusError/],
      ['Try Fetch(U + "/stall", timeout -> 0.05); Catch TransferError As e Output e.curlCode; EndTry;', '28'],
      [
        `Download(U, "${dir}/good", "${sha256('GET')}"); Download(U, "${dir}/bad", "${sha256('')}");`,
        /^DigestMismatchError/,
      ],
      ['Try FetchText(U + "/gone"); Catch HttpStatusError As e Output e.status; EndTry;', '404'],
      [`Download(U, "${dir}/bad", signers -> [${JSON.stringify(publicKey.trim())}]);`, /^SignatureError/],
      [`DownloadAndUnpack(U + "/tool.gz", "${dir}", "${sha256(gzipSync('tool'))}");`, ''],
      [`Upload("${dir}/sent", U + "/" + EscapeUrl("a b/é"));`, ''],
    ],
    `Const Text U = "${url}";`,
  );
  expect(filesIn(dir)).toEqual({ sent: 'data', good: 'GET', tool: 'tool' });
  expect(requests.at(-1)).toMatchObject({ method: 'PUT', target: '/a%20b%2F%C3%A9', body: 'data' });
});

const PAIR = `Listener l = Listen(0); Socket a = Connect("127.0.0.1", LocalAddress(l).port), b = Accept(l);`;

test('sockets', async () => {
  const echo = await listen(createServer((socket) => socket.pipe(socket)));
  await exerciseGroup('Sockets', [
    [
      `Socket s = Connect("127.0.0.1", ${echo}); SendLine(s, "é"); Output ReadLine(s), PeerAddress(s).port;`,
      `é${echo}`,
    ],
    [`${PAIR} Output PeerAddress(b) = LocalAddress(a); Close(a); Close(a); Output AtEnd(b);`, 'True\nTrue'],
    [
      `${PAIR} Send(a, "xy"); EndSending(a); Output Receive(b, 1), Receive(b), Receive(b), "."; ReadLine(b);`,
      /^7879.\nEofError/,
    ],
    [`${PAIR} Receive(a, timeout -> 0.01);`, /^TimeoutError/],
    [
      `${PAIR} Connect("127.0.0.1", LocalAddress(l).port); Over Connections(l) As c Do Output "in"; Close(l); EndOver;`,
      'in',
    ],
    [`Connect("127.0.0.1", ${await releasedPort()});`, /^ConnectionRefusedError/],
    [
      `UdpSocket a = OpenUdp(), b = OpenUdp(); SendTo(a, "hi", LocalAddress(b)); Datagram d = ReceiveFrom(b);
       Output Decode(d.data), d.sender = LocalAddress(a); Close(a);`,
      'hiTrue',
    ],
  ]);
});
