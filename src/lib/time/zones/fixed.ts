import { checkField } from '../errors.js';
import { writeOffset } from '../format/iso.js';
import { render } from '../format/writer.js';
import { MAX_OFFSET, TimeZone, type ZoneState } from './zone.js';

export class FixedZone extends TimeZone {
  readonly state: ZoneState;

  constructor(id: string, state: ZoneState) {
    super(id);
    this.state = state;
  }

  stateAt(): ZoneState {
    return this.state;
  }
}

/** As the IANA database names an offset that has no letters: `+03`, `+0545`. */
export function abbreviateOffset(offset: number): string {
  return render(writeOffset, offset).replace(/:00$/, '').replaceAll(':', '');
}

let utc: TimeZone | undefined;
let byOffset: Map<number, TimeZone> | undefined;

export function utcZone(): TimeZone {
  return (utc ??= new FixedZone('UTC', { offset: 0, dst: 0, abbreviation: 'UTC' }));
}

/** The zone that is always `offset` seconds east of UTC. */
export function fixedZone(offset: number, abbreviation?: string): TimeZone {
  if (abbreviation === undefined) {
    const known = offset === 0 ? utcZone() : byOffset?.get(offset);
    if (known) return known;
  }
  checkField('offset in seconds', offset, -MAX_OFFSET, MAX_OFFSET);
  const state = { offset, dst: 0, abbreviation: abbreviation ?? abbreviateOffset(offset) };
  const zone = new FixedZone(render(writeOffset, offset), state);
  if (abbreviation === undefined && offset % 60 === 0) (byOffset ??= new Map()).set(offset, zone);
  return zone;
}

/** Reads `+05:30`, `-0800`, `+9` or `UTC+1` as seconds east of UTC. */
export function parseOffset(text: string): number | undefined {
  const match = /^(?:UTC?|GMT)?([+\u2212-])(\d\d?)(?:(:?)([0-5]\d)(?:\3([0-5]\d))?)?$/i.exec(text);
  if (!match || Number(match[2]) > 23) return undefined;
  // `-000` and `-1:59:59` are the ends of other things. Only after `UTC` is an hour written so.
  if (match[2]!.length === 1 && match[4] && !/^[UG]/i.test(text) && (!match[3] || match[5])) return undefined;
  const size = Number(match[2]) * 3600 + Number(match[4] ?? 0) * 60 + Number(match[5] ?? 0);
  return match[1] === '+' ? size : 0 - size;
}
