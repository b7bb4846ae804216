import { BadFormatError } from '../../errors/index.js';
import { asBuffer } from '../../io/index.js';
import { parsePosixZone } from './posix.js';
import { MAX_OFFSET, TimeZone, type ZoneState } from './zone.js';

const HEADER_BYTES = 44;
const TYPE_BYTES = 6;
const USUAL_DST = 3600;
const BUCKETS = 1024;
const BUCKET_SECONDS = 2 ** 23;

interface LocalType {
  offset: number;
  isDst: boolean;
  abbreviation: string;
}

/** Numbers the stretches of about three months from 1833 to 2106. The first and the last take in all beyond. */
function bucketOf(seconds: number): number {
  const bucket = seconds / BUCKET_SECONDS + BUCKETS / 2;
  return bucket < 0 ? 0 : bucket < BUCKETS ? bucket | 0 : BUCKETS - 1;
}

class TzifZone extends TimeZone {
  /** `#states[i]` holds from `#starts[i]` on. The first start is minus infinity. */
  readonly #starts: Float64Array;
  readonly #states: readonly ZoneState[];
  /** Takes over from the last start. */
  readonly #footer: TimeZone | undefined;
  readonly #named: boolean;
  /** For each bucket, the index that holds at its start. A binary search would mispredict at every step. */
  readonly #indexes = new Uint32Array(BUCKETS);

  constructor(
    id: string,
    named: boolean,
    starts: number[],
    states: ZoneState[],
    footer: TimeZone | undefined,
  ) {
    super(id);
    this.#starts = Float64Array.from([...starts, Infinity]);
    this.#states = states;
    this.#footer = footer;
    this.#named = named;
    starts.forEach((start, index) => {
      if (index > 0)
        this.#indexes.fill(index, bucketOf(start) + 1, bucketOf(starts[index + 1] ?? Infinity) + 1);
    });
  }

  override get isNamed(): boolean {
    return this.#named;
  }

  stateAt(seconds: number): ZoneState {
    const starts = this.#starts;
    let index = this.#indexes[bucketOf(seconds)]!;
    while (starts[index + 1]! <= seconds) index++;
    return index === starts.length - 2 && this.#footer ? this.#footer.stateAt(seconds) : this.#states[index]!;
  }
}

/** The file only flags daylight saving. Its amount is the distance from the standard time before or after. */
function deriveStates(types: readonly LocalType[]): ZoneState[] {
  const standardsUpTo = (list: readonly LocalType[]): (number | undefined)[] => {
    let standard: number | undefined;
    return list.map(({ offset, isDst }) => (isDst ? standard : (standard = offset)));
  };
  const [before, after] = [standardsUpTo(types), standardsUpTo(types.toReversed()).reverse()];
  return types.map(({ offset, isDst, abbreviation }, index) => {
    if (!isDst) return { offset, dst: 0, abbreviation };
    const amounts = [offset - (before[index] ?? offset), offset - (after[index] ?? offset)];
    const plausible = amounts.find((amount) => amount !== 0 && Math.abs(amount) <= 2 * USUAL_DST);
    return { offset, dst: amounts.includes(USUAL_DST) ? USUAL_DST : (plausible ?? USUAL_DST), abbreviation };
  });
}

/** Finds the parts of the data block whose header is at `start`. */
function locateBlock(
  bytes: Buffer,
  start: number,
  timeBytes: number,
  refuse: (why: string) => never,
): Record<
  'count' | 'typeCount' | 'leapCount' | 'times' | 'indexes' | 'types' | 'names' | 'leaps' | 'end',
  number
> {
  if (bytes.toString('latin1', start, start + 4) !== 'TZif') refuse('it does not start with TZif');
  if (bytes.length < start + HEADER_BYTES) refuse('it is cut short');
  const field = (index: number): number => bytes.readUInt32BE(start + 20 + 4 * index);
  const [leapCount, count, typeCount] = [field(2), field(3), field(4)];
  const times = start + HEADER_BYTES;
  const indexes = times + count * timeBytes;
  const types = indexes + count;
  const names = types + typeCount * TYPE_BYTES;
  const leaps = names + field(5);
  const end = leaps + leapCount * (timeBytes + 4) + field(0) + field(1);
  if (bytes.length < end) refuse('it is cut short');
  return { count, typeCount, leapCount, times, indexes, types, names, leaps, end };
}

export function readTzif(id: string, data: Uint8Array, named: boolean): TimeZone {
  const refuse = (why: string): never => {
    throw new BadFormatError(`cannot use the zone file of '${id}': ${why}`);
  };
  const bytes = asBuffer(data);
  let block = locateBlock(bytes, 0, 4, refuse);
  // From version 2 on, a block with 64-bit times and a POSIX string follow the one with 32-bit times.
  const wide = bytes[4] !== 0;
  if (wide) block = locateBlock(bytes, block.end, 8, refuse);
  if (block.leapCount > 0) refuse('it counts leap seconds');

  const names = bytes.toString('latin1', block.names, block.leaps);
  const types = Array.from({ length: block.typeCount }, (_, index): LocalType => {
    const at = block.types + index * TYPE_BYTES;
    const [offset, name] = [bytes.readInt32BE(at), bytes[at + 5]!];
    if (Math.abs(offset) > MAX_OFFSET || !names.includes('\0', name)) refuse('a time type is damaged');
    return { offset, isDst: bytes[at + 4] !== 0, abbreviation: names.slice(name, names.indexOf('\0', name)) };
  });

  const starts = [-Infinity];
  const used = [types[0] ?? refuse('it has no time types')];
  for (let index = 0; index < block.count; index++) {
    const at = block.times + index * (wide ? 8 : 4);
    const start = wide ? bytes.readInt32BE(at) * 2 ** 32 + bytes.readUInt32BE(at + 4) : bytes.readInt32BE(at);
    if (start < starts[index]!) refuse('its transitions are out of order');
    starts.push(start);
    used.push(types[bytes[block.indexes + index]!] ?? refuse('a transition has no time type'));
  }

  const rule = wide
    ? (/^\n(.*)\n/.exec(bytes.toString('latin1', block.end)) ?? refuse('it is cut short'))[1]
    : '';
  const footer = rule ? (parsePosixZone(rule) ?? refuse('its closing rule is damaged')) : undefined;
  return new TzifZone(id, named, starts, deriveStates(used), footer);
}

/** Makes a zone from the bytes of a TZif file (RFC 9636). A damaged one is a `BadFormatError`. */
export function zoneFromTzif(id: string, data: Uint8Array): TimeZone {
  return readTzif(id, data, false);
}
