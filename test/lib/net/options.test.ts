import { expect, test } from 'vitest';
import { IllegalArgumentError, SystemError, UnsupportedError } from '../../../src/lib/errors/index.js';
import * as net from '../../../src/lib/net/index.js';
import * as names from '../../../src/lib/net/options/names.js';
import { levelOf, numberOption } from '../../../src/lib/net/options/table.js';
import { needPeers } from '../../support/peers.js';
import { run } from '../../support/process.js';
import { anyPort, openClient, openListener, openPair, openUdp, owned } from '../../support/sockets.js';

const { getSockOpt, setSockOpt, IPPROTO_TCP, SOL_SOCKET } = net;

test("every constant has the number that Python's socket module gives it", async (context) => {
  needPeers(context, 'python3');
  const options = Object.values(names).filter((name) => !/^(SOL_|IPPROTO_|SO_SECINFO)/.test(name));
  const script = 'import socket, sys\nfor name in sys.argv[1:]: print(getattr(socket, name))';
  const { stdout } = await run('python3', [
    '-c',
    script,
    ...options.flatMap((name) => [levelOf(name), name]),
  ]);
  expect(options.flatMap((name) => numberOption(levelOf(name), name))).toEqual(
    stdout.trim().split('\n').map(Number),
  );
});

test('integer options reach each kind of socket', async () => {
  const { listener, client } = await openPair();
  for (const socket of [listener, client, await openUdp()]) {
    expect(getSockOpt(socket, SOL_SOCKET, net.SO_KEEPALIVE)).toBe(0);
    setSockOpt(socket, SOL_SOCKET, net.SO_KEEPALIVE, 1);
    expect(getSockOpt(socket, ...numberOption(SOL_SOCKET, net.SO_KEEPALIVE))).toBe(1);
  }
  expect([listener, client].map((socket) => getSockOpt(socket, SOL_SOCKET, net.SO_ACCEPTCONN))).toEqual([
    1, 0,
  ]);
});

test('a structure goes in and comes out as bytes, and takes effect', async () => {
  const { client, server } = await openPair();
  const linger = Buffer.from(Int32Array.of(1, 0).buffer);
  setSockOpt(client, SOL_SOCKET, net.SO_LINGER, linger);
  expect(getSockOpt(client, SOL_SOCKET, net.SO_LINGER, 64)).toEqual(linger);
  client.close();
  await expect(server.readChar()).rejects.toMatchObject({ code: 'ECONNRESET' });
});

test('an empty value is a null pointer', async () => {
  const socket = await openUdp();
  const IP_OPTIONS = 4;
  setSockOpt(socket, net.IPPROTO_IP, IP_OPTIONS, Uint8Array.of(1, 1, 1, 1));
  expect(getSockOpt(socket, net.IPPROTO_IP, IP_OPTIONS, 40)).toHaveLength(4);
  setSockOpt(socket, net.IPPROTO_IP, IP_OPTIONS, null, 0);
  expect(getSockOpt(socket, net.IPPROTO_IP, IP_OPTIONS, 40)).toHaveLength(0);
  expect(() => setSockOpt(socket, SOL_SOCKET, net.SO_KEEPALIVE, null, 4)).toThrow('bad address');
});

test('setNagle and setDelayAck show in the options', async () => {
  const { client } = await openPair();
  for (const enable of [false, true]) {
    client.setNagle(enable);
    client.setDelayAck(enable);
    expect(getSockOpt(client, IPPROTO_TCP, net.TCP_NODELAY)).toBe(Number(!enable));
    expect(getSockOpt(client, IPPROTO_TCP, net.TCP_QUICKACK)).toBe(Number(!enable));
  }
  setSockOpt(client, IPPROTO_TCP, net.TCP_NODELAY, 1);
  client.setNagle(true);
  expect(getSockOpt(client, IPPROTO_TCP, net.TCP_NODELAY)).toBe(0);
});

test.each(['127.0.0.1', '::1'])("connections on %s inherit a listener's options", async (host) => {
  const listener = await openListener(host, {
    socketOptions: [{ level: SOL_SOCKET, name: net.SO_KEEPALIVE, value: 1 }],
  });
  expect(listener.localAddress.host).toBe(host);
  listener.setNagle(false);
  listener.setDelayAck(true);
  await openClient(listener.localAddress);
  const accepted = await listener.accept();
  expect(getSockOpt(accepted, SOL_SOCKET, net.SO_KEEPALIVE)).toBe(1);
  expect(getSockOpt(accepted, IPPROTO_TCP, net.TCP_NODELAY)).toBe(1);
  expect(getSockOpt(accepted, IPPROTO_TCP, net.TCP_QUICKACK)).toBe(0);
});

test('options that must come before binding do', async () => {
  const socketOptions = [{ level: SOL_SOCKET, name: net.SO_REUSEPORT, value: 1 }];
  const { localAddress } = await openListener('127.0.0.1', { socketOptions });
  expect(owned(await net.listen(localAddress, { socketOptions })).localAddress).toEqual(localAddress);
});

test('a UDP socket keeps its descriptor and options through binding', async () => {
  const socket = owned(new net.UdpSocket());
  const { fd } = socket;
  setSockOpt(socket, net.IPPROTO_IP, net.IP_TTL, 7);
  await socket.bind(anyPort(), { reuseAddress: false });
  expect([socket.fd, getSockOpt(socket, net.IPPROTO_IP, net.IP_TTL)]).toEqual([fd, 7]);
  expect(getSockOpt(socket, SOL_SOCKET, net.SO_REUSEADDR)).toBe(0);
  await socket.send('x', socket.localAddress);
  expect(String(await socket.recv())).toBe('x');
});

test('no option fails silently', async () => {
  const socket = await openUdp();
  expect(() => getSockOpt(socket, SOL_SOCKET, net.SO_SECINFO)).toThrow(UnsupportedError);
  expect(() => setSockOpt(socket, SOL_SOCKET, 9999, 1)).toThrow(SystemError);
  expect(() => setSockOpt(socket, IPPROTO_TCP, net.TCP_NODELAY, 1)).toThrow('cannot set TCP_NODELAY');
  expect(() => setSockOpt(socket, IPPROTO_TCP, net.SO_KEEPALIVE, 1)).toThrow(
    'belongs to the level SOL_SOCKET',
  );
  expect(() => setSockOpt(socket, SOL_SOCKET, net.SO_RCVBUF, 2 ** 31)).toThrow(IllegalArgumentError);
  expect(() => setSockOpt(socket, SOL_SOCKET, net.SO_RCVBUF, Buffer.alloc(1), 8)).toThrow(
    IllegalArgumentError,
  );
  socket.close();
  expect(() => getSockOpt(socket, SOL_SOCKET, net.SO_TYPE)).toThrow('the socket is closed');
});
