import { constants, createInflateRaw, type InflateRaw, inflateRawSync } from 'node:zlib';

/** What `inflateRawSync` itself calls. The state is what is left of the output's room, and then of the input. */
interface Internals {
  _handle?: { writeSync?: (flush: number, ...inputAndOutput: (Uint8Array | number)[]) => void } | null;
  _writeState?: Uint32Array;
}

let shared: (InflateRaw & Internals) | undefined;

/**
 * Inflates whole deflate data into a buffer, and returns how much of that it filled.
 *
 * `inflateRawSync` sets up a stream and allocates at each call, which for the usual small file costs more than the
 * inflating. So one stream's private handle is used again and again, where Node still has it.
 */
export function inflateInto(data: Buffer, output: Buffer): number {
  if (!shared || shared.destroyed) shared = createInflateRaw().on('error', () => {});
  const { _handle: handle, _writeState: state } = shared;
  if (!handle?.writeSync || !state)
    return inflateRawSync(data, { maxOutputLength: output.length }).copy(output);
  shared.reset();
  handle.writeSync(constants.Z_FINISH, data, 0, data.length, output, 0, output.length);
  if (shared.errored) throw shared.errored;
  return output.length - state[0]!;
}
