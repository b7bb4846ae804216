import { request } from 'node:http';
import { onTestFinished } from 'vitest';
import { connect, IpAddress, listen, UdpSocket } from '../../src/lib/net/index.js';
import { startSundry } from './process.js';

export const anyPort = (host = '127.0.0.1') => new IpAddress(host, 0);
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Has a socket or a server closed when the test ends. */
export function owned(resource) {
  onTestFinished(async () => {
    for (const connection of resource.connections ?? []) connection.close();
    await resource.close();
  });
  return resource;
}

export const openListener = async (host, options) => owned(await listen(anyPort(host), options));
export const openClient = async (...args) => owned(await connect(...args));

/** The two ends of a loopback connection. */
export async function openPair(host) {
  const listener = await openListener(host);
  const client = await openClient(listener.localAddress);
  return { listener, client, server: await listener.accept() };
}

export async function openUdp(host) {
  const address = anyPort(host);
  const socket = owned(new UdpSocket(address.family));
  await socket.bind(address, { reuseAddress: false });
  return socket;
}

/** An address that refuses TCP, and that nothing else can take: it is the client's end of a connection. */
export async function refusingAddress() {
  return (await openPair()).client.localAddress;
}

/** An address that refuses UDP, and that nothing else can take: its socket hears only itself. */
export async function refusingUdpAddress() {
  const socket = await openUdp();
  await socket.connect(socket.localAddress);
  return socket.localAddress;
}

export async function readAll(connection) {
  const chunks = [];
  for await (const chunk of connection.chunks()) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Writes until the peer has stopped taking data, and returns the number of bytes written or queued. */
export async function writeUntilStalled(connection, most = 256 * 2 ** 20) {
  const chunk = Buffer.alloc(2 ** 20);
  for (let sent = chunk.length; sent <= most; sent += chunk.length) {
    const error = await connection.write(chunk, { timeout: 400 }).catch((thrown) => thrown);
    if (error?.code === 'ETIMEDOUT') return sent;
    if (error) throw error;
  }
  throw new Error('the peer never stopped reading');
}

/** Starts `sundry serve …` on a free port, and adds its `address` and `port` to the process. */
export async function startServe(args = [], options) {
  const server = startSundry(['serve', ...args, '--port', '0'], options);
  const [, host, port] = await server.waitFor(/(?:on |https?:\/\/)\[?([\d.:]+)\]?:(\d+)[ /]/, 'stderr');
  return { ...server, port, address: new IpAddress(host, Number(port)) };
}

/** One HTTP request whose path goes out exactly as given, which `fetch` would tidy. */
export function get({ host, port }, path, options = {}) {
  return new Promise((resolve, reject) => {
    const onResponse = (response) =>
      response.toArray().then((chunks) => {
        const bytes = Buffer.concat(chunks);
        resolve({ status: response.statusCode, headers: response.headers, bytes, body: bytes.toString() });
      }, reject);
    request({ host, port, path, agent: false, ...options }, onResponse)
      .on('error', reject)
      .end();
  });
}
