/** Direction marks, which Windows and browsers set around the fields of a date. */
export const MARKS = /[\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;
/** The spaces that formatters use to keep a time on one line. */
const SPACES = /[\u00a0\u2007\u2009\u202f]/g;

/** Takes out the differences that cannot be seen: direction marks, and the kinds of space. */
export function toPlain(text: string): string {
  // A pattern that a string of single bytes cannot match costs nothing, and `includes` is quick.
  const spaced =
    text.includes('\u00a0') || /[\u2007\u2009\u202f]/.test(text) ? text.replace(SPACES, ' ') : text;
  return spaced.replace(MARKS, '');
}

/** What a pair of quotes or square brackets holds, as in a column of CSV or a field of a log. */
export function unwrap(text: string): string {
  return /^(?:".*"|'.*'|\u201c.*\u201d|\u2018.*\u2019|\[.*\])$/.test(text) ? text.slice(1, -1).trim() : text;
}

export function tidy(text: string): string {
  return toPlain(text).trim();
}
