import { IllegalArgumentError } from '../../errors/index.js';
import {
  CalendarDate,
  compareTimes,
  DateTime,
  parseTime,
  TimeOfDay,
  type TimeValue,
} from '../../time/index.js';

/** Only forms that mean the same whenever and wherever the script is checked. */
const LITERAL = /^(\d{4}-\d\d-\d\d([T ](?=\d)|$))?(\d\d?:\d\d[\d:.]*( ?[ap]m)?(Z|[+-][\d:]+)?)?$/i;

export function parseTimeLiteral(text: string): TimeValue {
  if (LITERAL.test(text)) return parseTime(text);
  throw new IllegalArgumentError(`'${text}' is not a time`, {
    hint: "write '2024-03-10', '12:30' or '2024-03-10T12:30:00Z'; ParseTime reads other forms",
  });
}

function areComparable(a: TimeValue, b: TimeValue): boolean {
  return (a.kind === 'time') === (b.kind === 'time');
}

/** The library would lend the date of one to the other, and so make `'00:00'` equal to every date. */
export function areSameTime(a: TimeValue, b: TimeValue): boolean {
  return areComparable(a, b) && compareTimes(a, b) === 0;
}

export function orderTimes(a: TimeValue, b: TimeValue): number {
  if (areComparable(a, b)) return compareTimes(a, b);
  throw new IllegalArgumentError(
    `'${String(a)}' and '${String(b)}' have no order, since only one has a date`,
    {
      hint: 'drop the date with GetTofD, or add one with MakeTime',
    },
  );
}

export function isTime(value: unknown): value is TimeValue {
  return value instanceof DateTime || value instanceof CalendarDate || value instanceof TimeOfDay;
}
