import type { Writable } from 'node:stream';
import { toSundryError } from '../errors/index.js';
import { abortable, type ByteSink, callerSink } from '../io/index.js';

/** A caller's sink may throw anything, or stall for good. */
export function guardSink(
  output: ByteSink | Writable,
  action: string,
  signal: AbortSignal | undefined,
): ByteSink {
  const sink = callerSink(output, action);
  return {
    async write(chunk) {
      try {
        await abortable(Promise.resolve(sink.write(chunk)), signal);
      } catch (error) {
        throw toSundryError(error, action);
      }
    },
  };
}
