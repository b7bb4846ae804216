import { fstatSync } from 'node:fs';
import { type ByteSink, streamSink } from '../../lib/io/index.js';
import { toStdoutError } from '../stdout.js';

export type StreamName = 'stdout' | 'stderr';

/** After a signal, a reader that takes longer than this over a write is given up. */
const LAST_WRITE_MS = 1000;

function identify(fd: number): string {
  const { dev, ino } = fstatSync(fd, { bigint: true });
  return ino === 0n ? `unknown ${fd}` : `${dev} ${ino}`;
}

/**
 * Stdout and stderr with one write at a time between them, since they may be one pipe. Unlike a command's usual
 * stdout, they go on after a signal, for what the tasks say as they stop.
 */
export class TaskStreams {
  /** Whether the two lead to the same pipe, file or terminal. */
  readonly areOne = identify(1) === identify(2);
  readonly #signal: AbortSignal;
  readonly #sinks: Partial<Record<StreamName, ByteSink>> = {};
  #last: Promise<unknown> = Promise.resolve();
  #givenUp = false;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  write(stream: StreamName, bytes: Uint8Array): Promise<void> {
    const written = this.#last.then(() => (this.#givenUp ? undefined : this.#send(stream, bytes)));
    this.#last = written.catch(() => {});
    return written;
  }

  async #send(stream: StreamName, bytes: Uint8Array): Promise<void> {
    const sink = (this.#sinks[stream] ??= streamSink(process[stream], `cannot write to ${stream}`));
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        timer = setInterval(() => (this.#givenUp = this.#signal.aborted) && resolve(), LAST_WRITE_MS);
        sink.write(bytes).then(resolve, reject);
      });
    } catch (error) {
      if (stream === 'stdout') throw toStdoutError(error);
    } finally {
      clearInterval(timer);
    }
  }
}
