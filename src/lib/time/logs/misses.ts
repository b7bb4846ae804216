const CLOCK = '\\d\\d?:\\d\\d:\\d\\d?(?!\\d|:[\\da-fA-F]{2}:)';
const SHORT_CLOCK = '\\d\\d?(?:[:h]\\d\\d?|\\.\\d\\d\\.\\d\\d)(?!\\d)';
const AFTER_DIGIT = '\\d(?:[^\\s\\d:]{1,3} {0,2}|[ \\t]{1,2}|(?<=\\d{4}):)';
const NUMBERED_DATE = '(?<![\\d.])\\d{1,4}(?<mark>[-/.])\\w{1,4}\\k<mark>\\d{1,4}';
const YEAR = '(?<!\\d)(?:19|20)\\d\\d,? (?:[A-Za-z]{1,3} )?';

/** At the start of a line a date, a clock or Unix time will do. Further on it takes a date and a clock. */
const LOOKS_STAMPED = new RegExp(
  [
    `[^\\w\\s]{0,2}(?:${CLOCK}|(?:19|20)\\d\\d([-/.])[01]?\\d\\1[0-3]?\\d(?![\\d.])|(?:19|20)\\d\\d[01]\\d[0-3]\\d[-_ T]?[0-2]\\d[0-5]\\d)`,
    `(?! {2}|\\t)[^\\r\\n]{0,200}?(?:${AFTER_DIGIT}${CLOCK}|${NUMBERED_DATE}[ T_,:-]{1,3}${SHORT_CLOCK}|${YEAR}${SHORT_CLOCK})`,
  ].join('|'),
  'y',
);

/** Counts the lines of a log that seem to have a timestamp, which was not read. */
export class Misses {
  count = 0;
  firstLine = 0;
  #lastLine = 0;

  add(line: number): void {
    if (line === this.#lastLine) return;
    if (this.count++ === 0) this.firstLine = line;
    this.#lastLine = line;
  }

  /** Counts a line if it looks stamped before `end`. */
  examine(text: string, start: number, end: number, line: number): void {
    LOOKS_STAMPED.lastIndex = start;
    if (end > start && LOOKS_STAMPED.test(text) && LOOKS_STAMPED.lastIndex <= end) this.add(line);
  }
}
