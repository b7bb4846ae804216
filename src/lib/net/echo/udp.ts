import { toSundryError } from '../../errors/index.js';
import { applyOptions } from '../options/sockopt.js';
import { findServerAddress, type RunningServer, superviseServer } from '../server.js';
import { UdpSocket } from '../udp/socket.js';
import type { UdpEchoOptions } from './types.js';

async function answerAll(socket: UdpSocket, { once, onEvent }: UdpEchoOptions): Promise<void> {
  while (!socket.closed) {
    // Windows reports here that an earlier answer was refused, which is no reason to stop.
    const datagram = await socket.recvfrom().catch(() => undefined);
    if (!datagram) continue;
    const outcome = await socket.send(datagram.data, datagram.address).then(
      (bytes) => ({ bytes }),
      (error) => ({ bytes: 0, error: toSundryError(error) }),
    );
    onEvent?.({ event: 'datagram', peer: datagram.address, ...outcome });
    if (once) return;
  }
}

/** Starts a UDP server that sends every datagram back to its sender. */
export async function serveUdpEcho(options: UdpEchoOptions = {}): Promise<RunningServer> {
  const address = await findServerAddress(options);
  const socket = new UdpSocket(address.family);
  try {
    applyOptions(socket, options.socketOptions ?? []);
    // With reuse, a second server would take the port from the first without a word.
    await socket.bind(address, { reuseAddress: false });
    if (!options.socketOptions?.some(({ name }) => name === 'SO_RCVBUF')) socket.widen();
  } catch (error) {
    socket.close();
    throw error;
  }
  return superviseServer(
    socket.localAddress,
    answerAll(socket, options),
    () => socket.close(),
    options.signal,
  );
}
