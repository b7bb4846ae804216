import { isLeapYear, toEpochDay } from '../calendar.js';
import { currentTime, type ReadingOptions } from '../parse/parts.js';

/** A date that falls further back is in the next year, and a smaller step is a line out of order. */
const NEW_YEAR_DAYS = 183;
/** A date that leaps further ahead is a late line of the old year. */
const STRAGGLER_DAYS = 360;

/** The last year in which a date came. The log's writer may be a day ahead of us. */
function latestYear(month: number, day: number, options: ReadingOptions): number {
  const today = currentTime(options);
  let year = today.year + 1;
  while (toEpochDay(year, month, day) > today.epochDay + 1) year--;
  while (month === 2 && day === 29 && !isLeapYear(year)) year--;
  return year;
}

/** Gives the dates of a log without years the year of the date before, and steps over New Year. */
export class YearKeeper {
  /** The month of the log's first date, if it has no years. */
  firstMonth: number | undefined;
  readonly #options: ReadingOptions;
  #last: { year: number; epochDay: number } | undefined;
  #asked: [year: number, month: number, day: number] | undefined;

  constructor(options: ReadingOptions) {
    this.#options = options;
  }

  readonly yearOf = (month: number, day: number): number => {
    let year = this.#last?.year ?? this.#options.year ?? latestYear(month, day, this.#options);
    const step = this.#last ? toEpochDay(year, month, day) - this.#last.epochDay : 0;
    if (step < -NEW_YEAR_DAYS) year++;
    if (step > STRAGGLER_DAYS) year--;
    this.#asked = [year, month, day];
    return year;
  };

  /** Whether the timestamp that was just read had no year. If it was the log's own, later ones go on from it. */
  settle(isOwn: boolean): boolean {
    if (!this.#asked) return false;
    const [year, month, day] = this.#asked;
    this.#asked = undefined;
    if (isOwn) {
      this.#last = { year, epochDay: toEpochDay(year, month, day) };
      this.firstMonth ??= month;
    }
    return true;
  }
}
