import { randomBytes } from 'node:crypto';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listen, serveEcho, serveUdpEcho } from '../../src/lib/net/index.js';
import { tempDir } from '../support/files.js';
import { needPeers } from '../support/peers.js';
import { shell, start, startOnTerminal, startSundry, sundry } from '../support/process.js';
import {
  openClient,
  openListener,
  openPair,
  openUdp,
  owned,
  pause,
  readAll,
  refusingAddress,
  refusingUdpAddress,
  startServe,
} from '../support/sockets.js';

const to = ({ host, port }, ...flags) => ['connect', host, String(port), ...flags];

/** The command with its stdin open, and the server's end of its connection. */
async function startConnected(...flags) {
  const listener = await openListener();
  const client = startSundry(to(listener.localAddress, ...flags));
  return { ...client, stdin: client.child.stdin, peer: await listener.accept() };
}

describe('TCP', () => {
  test('it works against socat', async (context) => {
    needPeers(context, 'socat');
    const server = start('socat', ['-d', '-d', '-t60', 'TCP-LISTEN:0,bind=127.0.0.1', 'EXEC:cat']);
    const [, port] = await server.waitFor(/listening on .*:(\d+)\n/, 'stderr');
    const input = randomBytes(8 * 2 ** 20);
    const { status, bytes } = await sundry(['connect', '127.0.0.1', port], { input });
    expect([status, bytes.equals(input)]).toEqual([0, true]);
  });

  test.each(['127.0.0.1', '::1'])('localhost reaches a server that is only on %s', async (host) => {
    const { address } = owned(await serveEcho({ host, port: 0 }));
    expect(await sundry(['connect', '-v', 'localhost', `${address.port}`], { input: 'hi' })).toMatchObject({
      status: 0,
      stdout: 'hi',
      stderr: `Connected to ${address}\n`,
    });
  });

  test('it goes on reading after the end of stdin', async () => {
    const { stdin, peer, done } = await startConnected();
    stdin.end('question');
    expect(await peer.readText()).toBe('question');
    await pause(200);
    await peer.write('late answer');
    peer.close();
    expect(await done).toMatchObject({ status: 0, stdout: 'late answer' });
  });

  test('--end-on-silence fails when the peer has stopped taking stdin', async () => {
    const { stdin, done } = await startConnected('--timeout', '0.3', '--end-on-silence');
    stdin.end(Buffer.alloc(2 ** 26));
    expect(await done).toMatchObject({ status: 1, stderr: expect.stringContaining('nothing was sent') });
  });

  test('it goes on sending after the peer has half-closed', async () => {
    const { stdin, peer, done } = await startConnected();
    await peer.end();
    await pause(300);
    stdin.end(Buffer.alloc(2 ** 22));
    expect((await readAll(peer)).length).toBe(2 ** 22);
    expect((await done).status).toBe(0);
  });

  test('on a terminal it ends with the peer', async (context) => {
    needPeers(context, 'script');
    const listener = await openListener();
    const { done } = startOnTerminal(`sundry ${to(listener.localAddress).join(' ')}`);
    const peer = await listener.accept();
    await peer.writeln('bye');
    peer.close();
    expect(await done).toMatchObject({ status: 0, stdout: expect.stringMatching(/Ctrl-D.*bye/s) });
  });

  test('a reset is a failure', async () => {
    const { peer, done, waitFor } = await startConnected();
    await peer.write('so far');
    await waitFor(/so far/);
    peer.reset();
    expect(await done).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('connection reset by peer'),
    });
  });

  test('a peer that hangs up on an upload is a failure, and its answer is printed', async () => {
    const listener = await openListener();
    const done = shell(`sundry ${to(listener.localAddress).join(' ')} < /dev/zero`);
    const peer = await listener.accept();
    await peer.hasNext();
    await peer.write('too large');
    peer.close();
    expect(await done).toMatchObject({ status: 1, stdout: 'too large' });
  });

  test('a signal resets, so that the peer does not take a part for the whole', async () => {
    const { child, stdin, peer, done } = await startConnected();
    stdin.write('part\n');
    await peer.readLine();
    child.kill('SIGINT');
    await expect(peer.readLine()).rejects.toMatchObject({ code: 'ECONNRESET' });
    expect((await done).status).toBe(130);
  });

  test('a closed stdout ends it silently', async () => {
    const { address } = owned(await serveEcho({ port: 0 }));
    expect(await shell(`sundry ${to(address).join(' ')} < /dev/zero | head -c 1`)).toMatchObject({
      status: 141,
      stderr: '',
    });
  });

  test('stdout must not be the file on stdin', async () => {
    const { address } = owned(await serveEcho({ port: 0 }));
    const result = await shell(`ulimit -f 64; sundry ${to(address).join(' ')} < a >> a`, {
      cwd: tempDir({ a: 'x' }),
    });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('is also an input') });
  });
});

describe('time limits', () => {
  test('--timeout ends a silence', async () => {
    const { done } = await startConnected('--timeout', '300ms');
    expect(await done).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('nothing was sent or received for 0.3 s'),
    });
  });

  test("--timeout does not count the time that stdout's reader takes", async () => {
    const { address } = await startServe();
    const line = `head -c 32M /dev/zero | sundry ${to(address, '-w', '1.5').join(' ')} | (head -c 1 > /dev/null; sleep 2; wc -c)`;
    expect(await shell(line)).toMatchObject({ status: 0, stdout: `${2 ** 25 - 1}\n` });
  });

  test('--timeout ends a handshake that gets no answer', async () => {
    // Linux ignores clients once a stopped server's queue, which holds one more than the backlog, is full.
    const { child, address } = await startServe(['--backlog', '1']);
    child.kill('SIGSTOP');
    await pause(100);
    for (let count = 0; count < 4; count++) await openClient(address, { timeout: 100 }).catch(() => {});
    expect(await sundry(to(address, '-z', '--timeout', '200ms'))).toMatchObject({
      status: 1,
      stderr: `sundry: cannot connect to ${address}: timed out\n`,
    });
  });

  test('-z tests the port and leaves stdin alone', async () => {
    const { localAddress } = await openListener();
    const line = `echo kept | { sundry ${to(localAddress, '-z').join(' ')} && cat; }`;
    expect(await shell(line)).toMatchObject({ status: 0, stdout: 'kept\n', stderr: '' });
    const closed = await refusingAddress();
    expect(await sundry(to(closed, '-z'))).toMatchObject({
      status: 1,
      stderr: `sundry: cannot connect to ${closed}: connection refused\n`,
    });
  });

  test('--wait goes on until the port opens, or the time is up', async () => {
    // The open connection keeps the port ours while nothing listens on it.
    const { listener } = await openPair();
    const address = listener.localAddress;
    listener.close();
    const waiting = startSundry(to(address, '-z', '--wait', '50s'));
    expect(await sundry(to(address, '-z', '--wait', '500ms'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('within 0.5 s: connection refused'),
    });
    owned(await listen(address));
    expect((await waiting.done).status).toBe(0);
  });
});

describe('UDP', () => {
  test.each(['127.0.0.1', '::1'])(
    'localhost gets the replies of a server that is only on %s',
    async (host) => {
      const { address } = owned(await serveUdpEcho({ host, port: 0 }));
      const input = randomBytes(20_000);
      const { status, bytes } = await sundry(['connect', '-u', 'localhost', `${address.port}`], { input });
      expect([status, bytes.equals(input)]).toEqual([0, true]);
    },
  );

  test('the wait is bounded even when replies never stop', async () => {
    const server = await openUdp();
    const done = sundry(to(server.localAddress, '-u', '-w', '300ms'), { input: 'start' });
    const { address } = await server.recvfrom();
    const timer = setInterval(() => server.send('.', address).catch(() => {}), 10);
    onTestFinished(() => clearInterval(timer));
    expect((await done).status).toBe(0);
  });

  test('a port that refuses is closed, and a silent one is open', async () => {
    const closed = await refusingUdpAddress();
    for (const flag of ['-u', '-uz']) {
      expect(await sundry(to(closed, flag), { input: 'x' })).toMatchObject({
        status: 1,
        stderr: `sundry: cannot reach ${closed}: connection refused\n`,
      });
    }
    expect((await sundry(to((await openUdp()).localAddress, '-uz'))).status).toBe(0);
  });
});

test.each([
  [['localhost'], 'missing PORT'],
  [['localhost', '0'], 'port 0'],
  [['localhost', '65536'], 'from 0 to 65535'],
  [['localhost', 'no-such-service'], 'is not a port or the name of a TCP service'],
  [['http://localhost', '1'], 'give the host alone'],
])('connect %j is a usage error', async (args, message) => {
  expect(await sundry(['connect', ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
