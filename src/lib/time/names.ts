export const MONTH_NAMES: readonly string[] = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];

export const WEEKDAY_NAMES: readonly string[] = [
  'Monday',
  'Tuesday',
  'Wednesday',
  'Thursday',
  'Friday',
  'Saturday',
  'Sunday',
];

/** The number, from 1, of the name that starts with a word of three letters or more; otherwise 0. */
export function numberOfName(names: readonly string[], word: string): number {
  if (word.length < 3) return 0;
  const start = word[0]!.toUpperCase() + word.slice(1).toLowerCase();
  return names.findIndex((name) => name.startsWith(start)) + 1;
}
