import type { Input } from '../../io/index.js';
import { LF, readChunks } from '../lines.js';
import { countByte } from '../simd.js';

export interface CompareOptions {
  skips: readonly [number, number];
  /** The most bytes to compare. */
  limit: number;
  signal?: AbortSignal | undefined;
}

/** Offsets and lines count from 1, after what was skipped. */
export type Difference =
  | { readonly offset: number; readonly line: number; readonly bytes: readonly [number, number] }
  /** One input ended after `offset` bytes, of which the last is in `line`. */
  | {
      readonly offset: number;
      readonly line: number;
      readonly shorter: number;
      readonly endsInLine: boolean;
    };

async function* skipping(
  input: Input,
  count: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<Buffer, void> {
  let left = count;
  for await (const chunk of readChunks(input, { signal })) {
    if (left < chunk.length) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** The differences between two inputs, in order. */
export async function* findDifferences(
  inputs: readonly [Input, Input],
  { skips, limit, signal }: CompareOptions,
): AsyncGenerator<Difference, void> {
  const sources = inputs.map((input, side) => skipping(input, skips[side]!, signal));
  const rests: (Buffer | void)[] = [];
  let [offset, line, endsInLine] = [0, 1, false];
  try {
    while (offset < limit) {
      for (const side of [0, 1]) if (!rests[side]?.length) rests[side] = (await sources[side]!.next()).value;
      const [left, right] = rests;
      if (!left || !right) {
        if (left || right)
          yield { offset, line: endsInLine ? line : line - 1, shorter: left ? 1 : 0, endsInLine };
        return;
      }
      const length = Math.min(left.length, right.length, limit - offset);
      if (left.compare(right, 0, length, 0, length) === 0) {
        line += countByte(left.subarray(0, length), LF);
      } else {
        for (let at = 0; at < length; at++) {
          if (left[at] !== right[at]) yield { offset: offset + at + 1, line, bytes: [left[at]!, right[at]!] };
          if (left[at] === LF) line++;
        }
      }
      offset += length;
      endsInLine = left[length - 1] !== LF;
      [rests[0], rests[1]] = [left.subarray(length), right.subarray(length)];
    }
  } finally {
    for (const source of sources) await source.return();
  }
}
