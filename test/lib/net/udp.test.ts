import { expect, test } from 'vitest';
import {
  ConnectionRefusedError,
  IllegalArgumentError,
  LimitError,
  TimeoutError,
} from '../../../src/lib/errors/index.js';
import { DATAGRAM_LIMIT, UdpSocket } from '../../../src/lib/net/index.js';
import { Inbox } from '../../../src/lib/net/udp/inbox.js';
import { anyPort, openUdp, owned, refusingUdpAddress } from '../../support/sockets.js';

test.each(['127.0.0.1', '::1'])('a datagram on %s comes with its sender', async (host) => {
  const [server, client] = [await openUdp(host), await openUdp(host)];
  expect(await client.send('p\xefng', server.localAddress)).toBe(4);
  expect(await server.recvfrom()).toEqual({
    data: Buffer.from('p\xefng', 'latin1'),
    address: client.localAddress,
  });
});

test('a socket takes a port when it first sends', async () => {
  const [server, client] = [await openUdp(), owned(new UdpSocket())];
  expect(client.localAddress.port).toBe(0);
  await Promise.all(['a', 'b'].map((data) => client.send(data, server.localAddress)));
  expect((await server.recvfrom()).address.port).toBe(client.localAddress.port);
  await expect(client.bind(anyPort())).rejects.toThrow('already bound');
});

test('a datagram is cut to the length asked for, unless it is only peeked at', async () => {
  const socket = await openUdp();
  for (const data of ['abcdef', '', 'next']) await socket.send(data, socket.localAddress);
  expect(String(await socket.recv(1, { peek: true }))).toBe('a');
  expect([await socket.recv(3), await socket.recv(3), await socket.recv(40)].map(String)).toEqual([
    'abc',
    '',
    'next',
  ]);
  await expect(socket.recv(1, { timeout: 10 })).rejects.toThrow(TimeoutError);
  await expect(socket.recv(-1)).rejects.toThrow(IllegalArgumentError);
});

test('a datagram may be as large as the limit, and no larger', async () => {
  const socket = await openUdp();
  await socket.send(Buffer.alloc(DATAGRAM_LIMIT.max), socket.localAddress);
  expect((await socket.recv()).length).toBe(DATAGRAM_LIMIT.max);
  await expect(socket.send(Buffer.alloc(DATAGRAM_LIMIT.max + 1), socket.localAddress)).rejects.toThrow(
    LimitError,
  );
});

test('a send needs an address of the right family, with a port', async () => {
  const socket = await openUdp();
  for (const address of [undefined, anyPort(), (await openUdp('::1')).localAddress])
    await expect(socket.send('x', address)).rejects.toThrow(IllegalArgumentError);
});

test('an address is shared only with reuse, and a failed bind can be tried again', async () => {
  const [first, second, third] = [1, 2, 3].map(() => owned(new UdpSocket()));
  await first.bind(anyPort());
  await second.bind(first.localAddress);
  expect(second.localAddress).toEqual(first.localAddress);
  await expect(third.bind(first.localAddress, { reuseAddress: false })).rejects.toMatchObject({
    code: 'EADDRINUSE',
  });
  await third.bind(anyPort());
  expect(third.localAddress.port).toBeGreaterThan(0);
});

test('a connected socket hears of a refusal, and can turn to another peer', async () => {
  const [socket, server] = [await openUdp(), await openUdp()];
  await socket.connect(await refusingUdpAddress());
  await socket.send('anyone?');
  await expect(socket.recv()).rejects.toThrow(ConnectionRefusedError);
  await expect(socket.send('x', server.localAddress)).rejects.toMatchObject({ code: 'EISCONN' });
  await socket.connect(server.localAddress);
  await socket.send('hello');
  expect(String(await server.recv())).toBe('hello');
});

test('closing fails calls that wait and calls that follow', async () => {
  const socket = await openUdp();
  const { localAddress } = socket;
  const waiting = socket.recv();
  socket.close();
  await expect(waiting).rejects.toMatchObject({ code: 'EBADF' });
  await expect(socket.send('x', localAddress)).rejects.toMatchObject({ code: 'EBADF' });
  expect(() => socket.localAddress).toThrow('closed');

  const early = new UdpSocket();
  const binding = early.bind(anyPort());
  early.close();
  await expect(binding).rejects.toMatchObject({ code: 'EBADF' });
});

test('unread datagrams take bounded memory, and reading makes room', () => {
  const inbox = new Inbox();
  const datagram = { data: Buffer.alloc(63 * 1024), address: anyPort() };
  for (let count = 0; count < 1000; count++) inbox.push(datagram);
  inbox.shift();
  inbox.push(datagram);
  expect(inbox.drain()).toHaveLength(256);
});
