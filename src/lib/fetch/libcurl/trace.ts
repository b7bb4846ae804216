import type { Callbacks } from '../../curl/index.js';
import type { TraceEvent } from '../transport.js';

/** Turns libcurl's debugging output, which comes in blocks, into one event a line. */
export function traceLines(onTrace: (event: TraceEvent) => void): Callbacks['DEBUGFUNCTION'] {
  return (debugKind, data) => {
    const kind = debugKind === 'text' ? 'info' : debugKind === 'header-out' ? 'sent' : 'received';
    for (const text of data
      .toString()
      .replace(/\r?\n$/, '')
      .split(/\r?\n/))
      onTrace({ kind, text });
  };
}
