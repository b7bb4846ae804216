import { TimeoutError } from '../../errors/index.js';
import { abortable, type ByteSink, type ByteSource, pump } from '../../io/index.js';
import { watch, type WaitOptions } from '../wait.js';
import type { TcpConnection } from './connection.js';

export interface RelayOptions extends WaitOptions {
  /** Finish when the peer ends, even though the source has not. For a source that a person types. */
  endWithPeer?: boolean | undefined;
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
  const send = async (): Promise<void> => {
    await pump(source, connection, { onProgress: restartClock });
    await connection.end();
  };
  const receive = async (): Promise<void> => {
    for await (const chunk of connection.chunks()) {
      // A sink that makes us wait is not the peer's silence.
      delivering = true;
      await sink.write(chunk);
      delivering = false;
      restartClock();
    }
  };

  let delivering = false;
  let stopClock: (() => void) | undefined;
  let restartClock!: () => void;
  const silence = new Promise<never>((_, reject) => {
    const reason = `nothing was sent or received for ${timeout! / 1000} s`;
    const expire = (): void => {
      if (!delivering)
        reject(new TimeoutError(`gave up on ${connection.peerAddress.toString()}`, { reason }));
    };
    restartClock = () => {
      stopClock?.();
      if (timeout !== undefined && !connection.closed) stopClock = watch('', { timeout }, expire);
    };
    restartClock();
  });

  const receiving = receive();
  const sending = send().catch(async (error: unknown) => {
    // The peer's last words, which often say why it hung up, are delivered before the failure is reported.
    if (connection.failed) await receiving;
    throw error;
  });
  try {
    const both = Promise.all([receiving, sending]);
    await abortable(Promise.race([both, silence, ...(endWithPeer ? [receiving] : [])]), signal);
    connection.close();
  } catch (error) {
    // An orderly end would tell the peer that it has all of the source.
    connection.reset();
    throw error;
  } finally {
    stopClock?.();
  }
}
