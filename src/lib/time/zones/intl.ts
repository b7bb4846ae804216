import { DAY_SECONDS, toEpochDay, yearAt } from '../calendar.js';
import { abbreviateOffset, parseOffset } from './fixed.js';
import { findChange } from './resolve.js';
import { TimeZone, type ZoneState } from './zone.js';

/** No zone changes twice within this time, so the two ends of such a stretch tell all of it. */
const STRETCH_SECONDS = 4 * DAY_SECONDS;
const KEPT_STRETCHES = 50_000;

interface Stretch {
  change: number;
  before: ZoneState;
  after: ZoneState;
}

/** A zone from the runtime's own data, for systems without zone files. Asking it is slow, so answers are kept. */
class IntlZone extends TimeZone {
  readonly #offsets: Intl.DateTimeFormat;
  readonly #names: Intl.DateTimeFormat;
  readonly #stretches = new Map<number, Stretch>();
  readonly #standardOffsets = new Map<number, number>();

  constructor(name: string) {
    const create = (timeZoneName: 'longOffset' | 'short'): Intl.DateTimeFormat =>
      new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName, year: 'numeric' });
    const offsets = create('longOffset');
    const canonical = offsets.resolvedOptions().timeZone;
    // Intl answers an alias with another name, such as Asia/Calcutta for Asia/Kolkata.
    super(canonical.toLowerCase() === name.toLowerCase() ? canonical : name);
    this.#offsets = offsets;
    this.#names = create('short');
  }

  override get isNamed(): boolean {
    return true;
  }

  stateAt(seconds: number): ZoneState {
    const key = Math.floor(seconds / STRETCH_SECONDS);
    let stretch = this.#stretches.get(key);
    if (!stretch) {
      if (this.#stretches.size >= KEPT_STRETCHES) this.#stretches.clear();
      this.#stretches.set(key, (stretch = this.#survey(key * STRETCH_SECONDS)));
    }
    return seconds < stretch.change ? stretch.before : stretch.after;
  }

  #survey(start: number): Stretch {
    const end = start + STRETCH_SECONDS;
    const before = this.#askState(start);
    const hasChanged = (seconds: number): boolean => this.#askOffset(seconds) !== before.offset;
    if (!hasChanged(end)) return { change: end, before, after: before };
    return { change: findChange(start, end, hasChanged), before, after: this.#askState(end) };
  }

  #askOffset(seconds: number): number {
    return parseOffset(zoneNameAt(this.#offsets, seconds)) ?? 0;
  }

  /** Intl has no flag for daylight saving, so the lesser of January's and July's offsets counts as standard. */
  #askState(seconds: number): ZoneState {
    const [offset, name, year] = [
      this.#askOffset(seconds),
      zoneNameAt(this.#names, seconds),
      yearAt(seconds),
    ];
    let standard = this.#standardOffsets.get(year);
    if (standard === undefined) {
      standard = Math.min(
        ...[1, 7].map((month) => this.#askOffset(toEpochDay(year, month, 1) * DAY_SECONDS)),
      );
      this.#standardOffsets.set(year, standard);
    }
    const abbreviation = /^[A-Z]+$/.test(name) ? name : abbreviateOffset(offset);
    return { offset, dst: Math.max(0, offset - standard), abbreviation };
  }
}

function zoneNameAt(format: Intl.DateTimeFormat, seconds: number): string {
  const text = format.format(seconds * 1000);
  return text.slice(text.lastIndexOf(' ') + 1);
}

export function findIntlZone(name: string): TimeZone | undefined {
  // ICU also knows Java's three-letter names, by which BST is Bangladesh and AST is Alaska.
  if (/^(?!CET|EET|EST|GMT|HST|MET|MST|PRC|ROC|ROK|UCT|UTC|WET)[a-z]{3}$/i.test(name)) return undefined;
  try {
    return new IntlZone(name);
  } catch {
    // Intl throws a RangeError for a name that it does not know.
    return undefined;
  }
}
