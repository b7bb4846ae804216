import { fstatSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  AbortError,
  BrokenPipeError,
  ConnectionError,
  ConnectionRefusedError,
  ConnectionResetError,
  IllegalArgumentError,
  TimeoutError,
} from '../../../src/lib/errors/index.js';
import { connect, listen } from '../../../src/lib/net/index.js';
import { until } from '../../support/process.js';
import {
  anyPort,
  openClient,
  openListener,
  openPair,
  owned,
  pause,
  readAll,
  refusingAddress,
  writeUntilStalled,
} from '../../support/sockets.js';

test.each(['127.0.0.1', '::1'])('both ends on %s agree about their addresses', async (host) => {
  const { listener, client, server } = await openPair(host);
  expect(client.peerAddress).toEqual(listener.localAddress);
  expect(server.localAddress).toEqual(listener.localAddress);
  expect(server.peerAddress).toEqual(client.localAddress);
  for (const { fd } of [listener, client, server]) expect(fstatSync(fd).isSocket()).toBe(true);
});

test.each(['127.0.0.1', '::1'])('localhost reaches a server that is only on %s', async (host) => {
  const { localAddress } = await openListener(host);
  for (const args of [
    ['localhost', localAddress.port],
    ['localhost', `${localAddress.port}`],
    [localAddress.port],
  ])
    expect((await openClient(...args)).peerAddress).toEqual(localAddress);
});

test('a client may choose its own address', async () => {
  const listener = await openListener();
  await openClient(listener.localAddress, { localAddress: anyPort('127.0.0.2') });
  expect((await listener.accept()).peerAddress.host).toBe('127.0.0.2');
});

test('connect names what is wrong', async () => {
  const address = await refusingAddress();
  await expect(connect(address)).rejects.toThrow(ConnectionRefusedError);
  await expect(connect(address, { retryFor: 150 })).rejects.toThrow(
    `cannot connect to ${address} within 0.15 s: connection refused`,
  );
  await expect(connect(address, { retryFor: Infinity, signal: AbortSignal.timeout(50) })).rejects.toThrow(
    AbortError,
  );
  await expect(connect(address, { family: 'ipv6' })).rejects.toThrow(IllegalArgumentError);
  await expect(connect(65_536)).rejects.toThrow(IllegalArgumentError);
  await expect(connect('localhost')).rejects.toThrow('needs a port');
});

test('accept times out, and the listener goes on', async () => {
  const listener = await openListener();
  await expect(listener.accept({ timeout: 10 })).rejects.toThrow(TimeoutError);
  const client = await openClient(listener.localAddress);
  expect((await listener.accept()).peerAddress).toEqual(client.localAddress);
});

test('a listener tracks its connections, which outlive it', async () => {
  const { listener, client, server } = await openPair();
  await openClient(listener.localAddress);
  const second = await listener.accept();
  expect(listener.connections.map(({ fd }) => fd)).toEqual([server.fd, second.fd]);
  second.close();
  expect(listener.connections.map(({ fd }) => fd)).toEqual([server.fd]);

  const waiting = listener.accept();
  listener.close();
  await expect(waiting).rejects.toMatchObject({ code: 'EBADF' });
  await server.writeln('still here');
  expect(await client.readLine()).toBe('still here');
});

test('clients beyond the backlog are reset', async () => {
  const listener = await openListener('127.0.0.1', { backlog: 1 });
  const first = await openClient(listener.localAddress);
  await expect(openClient(listener.localAddress).then((client) => client.readChar())).rejects.toThrow(
    ConnectionResetError,
  );
  expect((await listener.accept()).peerAddress).toEqual(first.localAddress);
  await expect(listen(anyPort(), { backlog: -1 })).rejects.toThrow(IllegalArgumentError);
});

test('address reuse decides whether a port that connections still hold can be taken', async () => {
  const { listener } = await openPair();
  const address = listener.localAddress;
  await expect(listen(address)).rejects.toThrow(`cannot listen on ${address}: address already in use`);
  listener.close();
  await expect(listen(address, { reuseAddress: false })).rejects.toMatchObject({ code: 'EADDRINUSE' });
  expect(owned(await listen(address)).localAddress).toEqual(address);
});

test('byte strings and text are written differently', async () => {
  const { client, server } = await openPair();
  await expect(client.writeln('a€')).rejects.toThrow("'€' at index 1 does not fit in a byte");
  await expect(client.writeText('\ud800')).rejects.toThrow(IllegalArgumentError);
  await client.write('é');
  await client.writeln(Uint8Array.of(0));
  await client.writeText('é');
  await client.writeTextLine('€');
  await client.end();
  expect((await readAll(server)).toString('hex')).toBe('e9000ac3a9e282ac0a');
});

test('a half-closed connection still receives, and refuses to send', async () => {
  const { client, server } = await openPair();
  await client.end();
  expect(await server.hasNext()).toBe(false);
  await server.write('answer');
  server.close();
  expect(await client.readText()).toBe('answer');
  await expect(client.write('x')).rejects.toThrow(BrokenPipeError);
});

test('writing to a peer that has gone fails', async () => {
  const { client, server } = await openPair();
  server.close();
  expect(await until(() => client.write('x').catch((error) => error))).toBeInstanceOf(ConnectionError);
  await expect(client.end()).rejects.toThrow(ConnectionError);
});

test('a write that is cut short fails', async () => {
  const { client, server } = await openPair();
  await writeUntilStalled(client);
  const [write, end] = [client.write('more'), client.end()].map((call) => call.catch((error) => error));
  server.reset();
  expect(await write).toBeInstanceOf(ConnectionError);
  expect(await end).toBeInstanceOf(ConnectionError);

  const other = (await openPair()).client;
  const large = other.write(Buffer.alloc(64 * 2 ** 20));
  other.close();
  await expect(large).rejects.toMatchObject({ code: 'EBADF' });
  expect(() => other.fd).toThrow('the socket is closed');
});

test('flush waits for writes that were not awaited', async () => {
  const { client, server } = await openPair();
  void client.write(Buffer.alloc(32 * 2 ** 20));
  const received = pause(30).then(() => readAll(server));
  await client.flush();
  client.close();
  expect((await received).length).toBe(32 * 2 ** 20);
});
