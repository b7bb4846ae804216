/* What lies behind Node's sockets, for which it has no public way. */
import type { Socket as DatagramSocket } from 'node:dgram';
import { readSync } from 'node:fs';
import type { Server, Socket } from 'node:net';
import { UnsupportedError } from '../errors/index.js';
import { errorCodeOf } from '../errors/internal.js';
import { closedError } from './check.js';

type AnySocket = Socket | Server | DatagramSocket;

interface Handle {
  /** -1 on Windows. */
  fd: number;
}

export function handleOf(socket: AnySocket): Handle | null | undefined {
  if (!('bind' in socket)) return (socket as { _handle?: Handle | null })._handle;
  // A datagram socket keeps it under a symbol, and its `_handle` prints a deprecation warning.
  return Object.getOwnPropertySymbols(socket)
    .map((key) => (Reflect.get(socket, key) as { handle?: Handle } | null)?.handle)
    .find(Boolean);
}

export function descriptorOf(socket: AnySocket): number {
  const fd = handleOf(socket)?.fd;
  if (fd === undefined) throw closedError('cannot get the descriptor');
  if (fd < 0) throw new UnsupportedError('sockets have no descriptor on this system');
  return fd;
}

/**
 * For a socket whose peer has finished: returns the reset that ended it, if one did. When a reset comes together
 * with the last data, libuv reports an orderly end, and a stream that was cut short looks whole.
 *
 * @param onLeftover Is lent whatever the system still held before the reset.
 */
export function findUnreportedReset(
  socket: Socket,
  scratch: Buffer = Buffer.alloc(1),
  onLeftover?: (chunk: Buffer) => void,
): Error | undefined {
  const fd = handleOf(socket)?.fd ?? -1;
  try {
    for (let length; fd >= 0 && (length = readSync(fd, scratch)) > 0;)
      onLeftover?.(scratch.subarray(0, length));
  } catch (error) {
    if (errorCodeOf(error) === 'ECONNRESET') return error as Error;
  }
  return undefined;
}
