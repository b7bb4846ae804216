import { SundryError } from '../../errors/index.js';
import { DAY_SECONDS } from '../calendar.js';
import { InvalidTimeError, UnknownZoneError } from '../errors.js';
import type { Search } from '../parse/grammar/compile.js';
import { learnOrder } from '../parse/order.js';
import { compileParser, type Parser, type ParseOptions } from '../parse/parse.js';
import { parseFraction, type ReadingContext } from '../parse/parts.js';
import { DateTime } from '../values/date-time.js';
import { type TimeValue, toDateTime } from '../values/kinds.js';
import { toZone } from '../zones/find.js';
import { utcZone } from '../zones/fixed.js';
import type { TimeZone } from '../zones/zone.js';
import { StampFinder } from './finder.js';
import { isIndented, learnPlaces, type Places, standsAt, standsAtStart } from './places.js';
import { RepeatedHour } from './repeated-hour.js';
import { YearKeeper } from './years.js';

const FEWEST_LINES = 5;
/** After so many lines in a row whose dates were not its own, a log is taken to have changed its form. */
const STRAY_LINES = 100;
/** How far from the log's last time a line may start with a time in another form, and still be the log's own. */
const OTHER_FORM_SECONDS = 30 * DAY_SECONDS;
/** The same for a time in the log's form after another number of words. */
const OTHER_PLACE_SECONDS = 3600;

/** The shape of a timestamp's date, such as `a 0 0` for syslog's. */
function formOf(stamp: string): string {
  return stamp
    .replace(/:.*/, '')
    .replace(/[a-z]+/gi, 'a')
    .replace(/\d+/g, '0')
    .replace(/\s+/g, ' ');
}

/** What a time does not keep: the digits after the sixth in picoseconds, or above those a leap second's fraction. */
function excessOf(stamp: string): number {
  const [, leap, digits = ''] =
    /(:\d\d:60)(?:[.,](\d+))?/.exec(stamp) ?? /()(?:[.,:]\d{6}|^\d{16})(\d+)/.exec(stamp) ?? [];
  return (leap ? 1_000_000 : 0) + parseFraction(digits);
}

/**
 * Finds and reads the timestamps of one log. From its first lines it learns which are the log's own, and from
 * those what a single one cannot tell: its year, and its pass through a repeated hour.
 */
export class LogReader<Options extends ParseOptions = ParseOptions> {
  readonly finder: StampFinder;
  /** Whether the timestamp that was last read is that of its line, and not a date in a message. */
  isOwn = false;
  /** What orders it after its microsecond. */
  excess = 0;
  /** The options, with the `disambiguate` that it calls for. */
  readonly context: Options & ReadingContext;
  years: YearKeeper;
  readonly #parser: Parser;
  readonly #search: Search;
  readonly #repeats: RepeatedHour | undefined;
  /** Off for a format in which we cannot tell the clock. */
  readonly #hasPlainClock: boolean;
  #zone: TimeZone | undefined;
  #places: Places | undefined;
  #form: string | undefined;
  #ownLine = 0;
  #ownSeconds = NaN;
  #strayLine = 0;
  #strays = 0;

  constructor(options: Options) {
    const { inputFormat, disambiguate } = options;
    this.#parser = compileParser(options);
    this.finder = new StampFinder((this.#search = this.#parser.search()));
    this.years = new YearKeeper(options);
    this.context = { ...options, yearOf: this.years.yearOf, dayFirst: new Map() };
    this.#repeats = disambiguate === undefined ? new RepeatedHour() : undefined;
    this.#hasPlainClock = inputFormat === undefined || /%T|%H:%M:%S|HH:mm:ss/.test(inputFormat);
  }

  /** Starts again from the timestamp that the finder is on, in another year. */
  restartIn(year: number): void {
    this.years = new YearKeeper({ year });
    this.context.yearOf = this.years.yearOf;
    this.finder.recent.forget();
    this.finder.isRecent = false;
    [this.#ownLine, this.#ownSeconds] = [0, NaN];
  }

  /** Whether a log's first lines are too few to learn from. A timestamp at the start of a line needs no more. */
  needsMore(text: string): boolean {
    if (text.split('\n', FEWEST_LINES + 1).length > FEWEST_LINES) return false;
    const ahead = this.#lookAt(text);
    return ahead.end > 0 && !standsAtStart(ahead);
  }

  /** Whether the finder's timestamp stands where the log's own might. The others need not be read to merge it. */
  mayBeOwn(): boolean {
    const { finder } = this;
    if (finder.line === this.#ownLine) return false;
    if (this.#standsInPlace() || standsAtStart(finder)) return true;
    if (finder.line !== this.#strayLine && !isIndented(finder)) {
      this.#strayLine = finder.line;
      if (++this.#strays >= STRAY_LINES) this.#places = this.#form = undefined;
    }
    return this.#standsInPlace() || (this.#places!.isLoose && !isIndented(finder));
  }

  /** Takes the finder's timestamp as its line's own, if it is like the last and stands where that did. */
  takeRecent(): boolean {
    const { finder } = this;
    if (!finder.isRecent || finder.line === this.#ownLine || !this.#standsInPlace()) return false;
    this.excess = finder.recent.excess;
    this.#noteOwn(finder.recent.zone ? finder.recent.wall - finder.recent.offset : finder.recent.wall);
    return true;
  }

  /** The time that the finder is on. Text that only looks like one is a `SundryError`. */
  read(mayBeOwn: boolean): TimeValue {
    const { text, start, end, isRecent, recent } = this.finder;
    this.isOwn = false;
    if (!isRecent || (mayBeOwn && !this.takeRecent())) return this.#parse(text.slice(start, end), mayBeOwn);
    const { wall, microsecond, zone, offset } = recent;
    return zone
      ? DateTime.fromInstant(wall - offset, microsecond, zone)
      : DateTime.fromWall(wall, microsecond);
  }

  #noteOwn(seconds: number): void {
    this.isOwn = true;
    this.#ownLine = this.finder.line;
    this.#ownSeconds = seconds;
    this.#strays = 0;
  }

  #standsInPlace(): boolean {
    const { hasStart, other } = (this.#places ??= this.#learn());
    return (hasStart && standsAtStart(this.finder)) || (other !== undefined && standsAt(other, this.finder));
  }

  /** A finder of its own for a text, which is on its first timestamp. */
  #lookAt(text: string): StampFinder {
    const ahead = new StampFinder(this.#search);
    ahead.load(text);
    ahead.next();
    return ahead;
  }

  #learn(): Places {
    const rest = this.finder.text.slice(this.finder.lineStart);
    const ahead = this.#lookAt(rest);
    // Only a date that starts with a short number can show the order of day and month.
    if (/\d\d?([-./])\d\d?\1\d{4}/.test(rest)) {
      do learnOrder(ahead.text.slice(ahead.start, ahead.end), this.context);
      while (ahead.next());
    }
    this.#strays = 0;
    return learnPlaces(this.#lookAt(rest));
  }

  #parse(stamp: string, mayBeOwn: boolean): TimeValue {
    let value = this.#parseAlone(stamp);
    const isOwn = mayBeOwn && this.#judge(stamp, value);
    this.years.settle(isOwn);
    this.excess = excessOf(stamp);
    if (isOwn) this.#noteOwn(value.kind === 'datetime' ? value.position : NaN);
    if (value.kind !== 'datetime') return value;

    const zone = value.zone ?? this.#readingZone();
    if (isOwn && this.#hasPlainClock) this.finder.recent.remember(stamp, value, zone);
    if (this.#repeats?.choose(value.wall, zone, isOwn) !== 'later') return value;
    this.context.disambiguate = 'later';
    // A zone that is named without an offset leaves a repeated hour open too.
    if (value.zone) value = this.#parser.parse(stamp, this.context);
    this.years.settle(false);
    return value;
  }

  #readingZone(): TimeZone {
    try {
      return (this.#zone ??= toZone(this.context.fromZone ?? 'local'));
    } catch (error) {
      // That is an error only for work that needs the zone, which will meet it too.
      if (!(error instanceof UnknownZoneError)) throw error;
      return (this.#zone = utcZone());
    }
  }

  #parseAlone(stamp: string): TimeValue {
    if (this.#repeats) this.context.disambiguate = undefined;
    try {
      learnOrder(stamp, this.context);
      return this.#parser.parse(stamp, this.context);
    } catch (error) {
      const isGuessed = this.years.settle(false) && this.context.year === undefined;
      if (!isGuessed || !(error instanceof SundryError) || !/ (28 days|is a \w+day)$/.test(error.message))
        throw error;
      throw new InvalidTimeError(error.message, { hint: "give the year of the log's first line" });
    }
  }

  #judge(stamp: string, value: TimeValue): boolean {
    const [form, inPlace] = [formOf(stamp), this.#standsInPlace()];
    if (inPlace && form === (this.#form ??= form)) return true;
    const step = toDateTime(value, this.context).position - this.#ownSeconds;
    if (!inPlace && !standsAtStart(this.finder))
      return form === this.#form && step >= 0 && step <= OTHER_PLACE_SECONDS;
    if (Math.abs(step) > OTHER_FORM_SECONDS && ++this.#strays < STRAY_LINES) return false;
    this.#places!.hasStart ||= !inPlace;
    this.#form = form;
    return true;
  }
}
