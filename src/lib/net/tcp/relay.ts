import { TimeoutError } from '../../errors/index.js';
import { abortable, type ByteSink, type ByteSource, pump } from '../../io/index.js';
import type { WaitOptions } from '../wait.js';
import type { TcpConnection } from './connection.js';
import { failWhenIdle, type IdleClock } from './idle.js';

export interface RelayOptions extends WaitOptions {
  /** Finish when the peer ends, even though the source has not. For a source that a person types. */
  endWithPeer?: boolean | undefined;
  /** Do not tell the peer that the source has ended. Some servers take that for a wish to hang up. */
  keepOpen?: boolean | undefined;
  /** Take a silence of `timeout` for the end, unless the peer has yet to take bytes of the source. */
  endOnSilence?: boolean | undefined;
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
  { timeout, signal, endWithPeer, keepOpen, endOnSilence }: RelayOptions,
): Promise<void> {
  let writing = false;
  const write = async (chunk: Uint8Array): Promise<void> => {
    writing = true;
    await connection.write(chunk);
    writing = false;
  };
  const send = async (clock: IdleClock): Promise<void> => {
    await pump(source, { write }, { onProgress: () => clock.touch() });
    if (!keepOpen) await connection.end();
  };
  try {
    await failWhenIdle(`gave up on ${connection.peerAddress.toString()}`, timeout, (clock) => {
      const receiving = receive(connection, sink, clock);
      const sending = send(clock).catch(async (error: unknown) => {
        // The peer's last words, which often say why it hung up, are delivered before the failure is reported.
        if (connection.failed) await receiving;
        throw error;
      });
      const both = Promise.all([receiving, sending]);
      return abortable<unknown>(endWithPeer ? Promise.race([both, receiving]) : both, signal);
    });
    connection.close();
  } catch (error) {
    if (endOnSilence && !writing && error instanceof TimeoutError && !connection.failed)
      return connection.close();
    // An orderly end would tell the peer that it has all of the source.
    connection.reset();
    throw error;
  }
}
