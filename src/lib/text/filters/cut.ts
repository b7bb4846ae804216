import { IllegalArgumentError } from '../../errors/index.js';
import type { ByteSink, Input } from '../../io/index.js';
import { BYTES } from '../encoding.js';
import { BlockReader, endedText, type LineOptions } from '../lines.js';

/** Counted from 0, without its end. */
export type Range = readonly [start: number, end: number];

/** The delimiters have a character for each byte. */
export interface CutOptions extends LineOptions {
  /** In order, and with no overlap. */
  ranges: readonly Range[];
  /** Without one, the ranges are of bytes. */
  delimiter: string | undefined;
  outputDelimiter: string;
  onlyDelimited: boolean;
}

/** Reads a list such as `1,3-5,7-`. */
export function parseRanges(list: string, complement: boolean): Range[] {
  const typed = list.split(/[, \t]/).map((item): Range => {
    const [, low, dash, high] = /^(\d*)(-?)(\d*)$/.exec(item) ?? [];
    const [first, last] = [Number(low || 1), dash ? Number(high || Infinity) : Number(low)];
    if (!(low || high) || first < 1 || first > last)
      throw new IllegalArgumentError(`'${item}' is not a position or a range`, {
        hint: 'write 2, 2-4, 2- or -4, counting from 1',
      });
    return [first - 1, last];
  });
  const ranges: [number, number][] = [];
  for (const [start, end] of typed.sort((a, b) => a[0] - b[0])) {
    const last = ranges.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else ranges.push([start, end]);
  }
  if (!complement) return ranges;
  const gaps = [...ranges, [Infinity] as const].map(([start], index): Range => [
    ranges[index - 1]?.[1] ?? 0,
    start,
  ]);
  return gaps.filter(([start, end]) => start < end);
}

function cutBytes(line: string, { ranges, outputDelimiter }: CutOptions): string {
  let result = '';
  for (const [start, end] of ranges) {
    if (start >= line.length) break;
    result += (result === '' ? '' : outputDelimiter) + line.slice(start, end);
  }
  return result;
}

function cutFields(line: string, delimiter: string, { ranges, outputDelimiter }: CutOptions): string {
  let result: string | undefined;
  let [field, at] = [0, 0];
  for (let index = 0; index < ranges.length; index++) {
    const range = ranges[index]!;
    for (; field < range[0] && at <= line.length; field++)
      at = line.indexOf(delimiter, at) + 1 || line.length + 1;
    if (at > line.length) break;
    const start = at;
    if (range[1] === Infinity) at = line.length + 1;
    for (; field < range[1] && at <= line.length; field++)
      at = line.indexOf(delimiter, at) + 1 || line.length + 1;
    let part = line.slice(start, at - 1);
    if (outputDelimiter !== delimiter) part = part.split(delimiter).join(outputDelimiter);
    result = result === undefined ? part : result + outputDelimiter + part;
  }
  return result ?? '';
}

/** With the terminator as the delimiter, the whole input is one line and its lines are the fields. */
async function cutLines(reader: BlockReader, sink: ByteSink, options: CutOptions): Promise<void> {
  const { ranges, terminator, outputDelimiter, onlyDelimited } = options;
  const ending = String.fromCharCode(terminator);
  let field = 0;
  let separator = '';
  for await (const block of reader) {
    const isUndelimited = field === 0 && !block.includes(terminator);
    if (isUndelimited && onlyDelimited) return;
    let output = '';
    for (const line of endedText(block, terminator).slice(0, -1).split(ending)) {
      if (isUndelimited || ranges.some(([start, end]) => field >= start && field < end))
        [output, separator] = [output + separator + line, outputDelimiter];
      field++;
    }
    if (output !== '') await sink.write(BYTES.encode(output));
  }
  if (field > 0) await sink.write(Buffer.of(terminator));
}

export async function cut(input: Input, sink: ByteSink, options: CutOptions): Promise<void> {
  const { delimiter, terminator, onlyDelimited } = options;
  const ending = String.fromCharCode(terminator);
  const reader = new BlockReader(input, options);
  if (delimiter === ending) return cutLines(reader, sink, options);
  for await (const block of reader) {
    const text = endedText(block, terminator);
    let output = '';
    for (let start = 0, end; start < text.length; start = end + 1) {
      const line = text.slice(start, (end = text.indexOf(ending, start)));
      if (delimiter === undefined) output += cutBytes(line, options) + ending;
      else if (line.includes(delimiter)) output += cutFields(line, delimiter, options) + ending;
      else if (!onlyDelimited) output += line + ending;
    }
    if (output !== '') await sink.write(BYTES.encode(output));
  }
}
