import { abortable, type ByteSink, type ByteSource, pump } from '../../io/index.js';
import type { WaitOptions } from '../wait.js';
import type { TcpConnection } from './connection.js';
import { failWhenIdle, type IdleClock } from './idle.js';

export interface RelayOptions extends WaitOptions {
  /** Finish when the peer ends, even though the source has not. For a source that a person types. */
  endWithPeer?: boolean | undefined;
}

async function send(source: ByteSource, connection: TcpConnection, clock: IdleClock): Promise<void> {
  await pump(source, connection, { onProgress: () => clock.touch() });
  await connection.end();
}

function receive(connection: TcpConnection, sink: ByteSink, clock: IdleClock): Promise<void> {
  let copy = Buffer.alloc(0);
  return connection.forward((chunk) => {
    if (copy.length < chunk.length) copy = Buffer.allocUnsafe(chunk.length);
    // A sink that makes us wait is not the peer's silence.
    return clock.excuse(sink.write(copy.subarray(0, chunk.copy(copy))));
  });
}

/**
 * Copies `source` to the peer and the peer to `sink` until both have ended, then closes the connection.
 * `timeout` bounds the time in which nothing moves either way.
 */
export async function relay(
  connection: TcpConnection,
  source: ByteSource,
  sink: ByteSink,
  { timeout, signal, endWithPeer }: RelayOptions,
): Promise<void> {
  try {
    await failWhenIdle(`gave up on ${connection.peerAddress.toString()}`, timeout, (clock) => {
      const receiving = receive(connection, sink, clock);
      const sending = send(source, connection, clock).catch(async (error: unknown) => {
        // The peer's last words, which often say why it hung up, are delivered before the failure is reported.
        if (connection.failed) await receiving;
        throw error;
      });
      const both = Promise.all([receiving, sending]);
      return abortable<unknown>(endWithPeer ? Promise.race([both, receiving]) : both, signal);
    });
    connection.close();
  } catch (error) {
    // An orderly end would tell the peer that it has all of the source.
    connection.reset();
    throw error;
  }
}
