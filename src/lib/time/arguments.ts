import { IllegalArgumentError } from '../errors/index.js';
import { didYouMean } from '../errors/internal.js';
import { Value } from './values/value.js';

/* Slips that JavaScript callers make without a compiler's warning, and that would give a wrong time. */

const FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'microsecond', 'zone'];

export function checkText(name: string, text: unknown): void {
  if (typeof text !== 'string')
    throw new IllegalArgumentError(`${name} must be a string, but its type is ${typeof text}`);
}

export function checkTimeValue(value: unknown): void {
  if (value instanceof Value && 'kind' in value) return;
  throw new IllegalArgumentError('a time must be a CalendarDate, a TimeOfDay or a DateTime', {
    hint: 'make one with parseTime(text) or DateTime.fromDate(date)',
  });
}

/** Refuses `hours` or `millisecond`, which would be passed over. */
export function checkFieldNames(fields: object): void {
  if (fields instanceof Value) return;
  for (const name in fields) {
    if (!FIELDS.includes(name))
      throw new IllegalArgumentError(`unknown field '${name}'`, {
        hint: didYouMean(name, FIELDS) ?? `choose from ${FIELDS.join(', ')}`,
      });
  }
}
