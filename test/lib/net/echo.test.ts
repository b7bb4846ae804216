import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { AbortError, IllegalArgumentError } from '../../../src/lib/errors/index.js';
import { serveEcho, serveUdpEcho } from '../../../src/lib/net/index.js';
import { until } from '../../support/process.js';
import { openClient, openUdp, owned, pause, readAll, writeUntilStalled } from '../../support/sockets.js';

const start = async (options) => owned(await serveEcho({ port: 0, ...options }));

async function bounce(client, line) {
  await client.writeln(line);
  return client.readLine();
}

test('a client that does not read is made to wait, and later gets every byte', async () => {
  const server = await start();
  const client = await openClient(server.address);
  const sent = await writeUntilStalled(client);
  expect(await bounce(await openClient(server.address), 'other')).toBe('other');
  const [received] = await Promise.all([readAll(client), client.end()]);
  expect(received.length).toBe(sent);
});

test('clients that stall together each get their own bytes', async () => {
  const server = await start();
  const matches = Array.from({ length: 4 }, async () => {
    const client = await openClient(server.address);
    const data = randomBytes(16 * 2 ** 20);
    const sending = client.write(data).then(() => client.end());
    await pause(200);
    const [received] = await Promise.all([readAll(client), sending]);
    return received.equals(data);
  });
  expect(await Promise.all(matches)).toEqual([true, true, true, true]);
});

test('clients that reset, at any stage, disturb nobody', async () => {
  const events = [];
  const server = await start({ onEvent: (event) => events.push(event) });
  const steady = await openClient(server.address);
  for (const size of [0, 1, 2 ** 23]) {
    const rude = await openClient(server.address);
    if (size > 0) await bounce(rude, 'hello');
    rude.write(Buffer.alloc(size)).catch(() => {});
    rude.reset();
    expect(await bounce(steady, 'fine')).toBe('fine');
  }
  const late = await openClient(server.address);
  await bounce(late, 'x');
  late.reset();
  const closed = await until(() =>
    events.find(({ event, peer }) => event === 'close' && peer.equals(late.localAddress)),
  );
  expect(closed).toMatchObject({ bytes: 2, error: { code: 'ECONNRESET' } });
});

test('clients beyond the limit wait their turn and lose nothing', async () => {
  const server = await start({ maxConnections: 1 });
  const [first, second] = [await openClient(server.address), await openClient(server.address)];
  await second.write('patient');
  await second.end();
  expect(await bounce(first, 'a')).toBe('a');
  expect(await second.inputReady({ timeout: 100 })).toBe(false);
  first.close();
  expect(await second.readText()).toBe('patient');
});

test('the idle timeout closes a silent client and spares a busy one', async () => {
  const server = await start({ idleTimeout: 1000 });
  const [busy, silent] = [await openClient(server.address), await openClient(server.address)];
  while (!(await silent.inputReady({ timeout: 20 }))) await bounce(busy, 'tick');
  expect(await silent.hasNext()).toBe(false);
  expect(await bounce(busy, 'tock')).toBe('tock');
});

test('the idle timeout also ends a client that never reads', async () => {
  const events = [];
  const server = await start({ idleTimeout: 300, onEvent: (event) => events.push(event) });
  (await openClient(server.address)).write(Buffer.alloc(64 * 2 ** 20)).catch(() => {});
  expect((await until(() => events[1])).error.code).toBe('ETIMEDOUT');
});

test('a signal closes the server and its connections, waiting or served', async () => {
  const stop = new AbortController();
  const server = await start({ maxConnections: 1, signal: stop.signal });
  const [served, waiting] = [await openClient(server.address), await openClient(server.address)];
  await bounce(served, 'x');
  await pause(20);
  stop.abort();
  await server.closed;
  expect(await served.hasNext()).toBe(false);
  await expect(waiting.hasNext()).rejects.toMatchObject({ code: 'ECONNRESET' });
  await expect(start({ signal: stop.signal })).rejects.toThrow(AbortError);
});

test.each([{ maxConnections: 0 }, { idleTimeout: -1 }, { port: 70_000 }])(
  '%o is refused',
  async (options) => {
    await expect(start(options)).rejects.toThrow(IllegalArgumentError);
  },
);

test('UDP answers every peer with its own datagram', async () => {
  const server = owned(await serveUdpEcho({ port: 0 }));
  const peers = await Promise.all(Array.from({ length: 100 }, () => openUdp()));
  const messages = peers.map((_, index) => 'x'.repeat(index));
  await Promise.all(peers.map((peer, index) => peer.send(messages[index], server.address)));
  expect((await Promise.all(peers.map((peer) => peer.recv()))).map(String)).toEqual(messages);
});
