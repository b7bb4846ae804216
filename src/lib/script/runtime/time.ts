import { IllegalArgumentError } from '../../errors/index.js';
import { CalendarDate, DateTime, parseTime, TimeOfDay, type TimeValue } from '../../time/index.js';

/** Only forms that mean the same whenever and wherever the script is checked. */
const LITERAL = /^(\d{4}-\d\d-\d\d([T ](?=\d)|$))?(\d\d?:\d\d[\d:.]*( ?[ap]m)?(Z|[+-][\d:]+)?)?$/i;

export function parseTimeLiteral(text: string): TimeValue {
  if (LITERAL.test(text)) return parseTime(text);
  throw new IllegalArgumentError(`'${text}' is not a time`, {
    hint: "write '2024-03-10', '12:30' or '2024-03-10T12:30:00Z'; ParseTime reads other forms",
  });
}

export function isTime(value: unknown): value is TimeValue {
  return value instanceof DateTime || value instanceof CalendarDate || value instanceof TimeOfDay;
}
