import { expect, test } from 'vitest';
import { IllegalArgumentError } from '../../../src/lib/errors/index.js';
import {
  addTime,
  CalendarDate,
  compareTimes,
  DateTime,
  formatTime,
  getZone,
  parseTime,
  strftime,
  TimeOfDay,
} from '../../../src/lib/time/index.js';

const date = CalendarDate.of(2024, 1, 1);

test.for([
  ['a Date to format', () => formatTime(new Date(0)), 'a time must be'],
  ['a Date to strftime', () => strftime(new Date(0), '%F'), 'a time must be'],
  ['text to add to', () => addTime('2024-01-01', { days: 1 }), 'a time must be'],
  ['text to compare', () => compareTimes('2024-01-01', '2024-01-02'), 'a time must be'],
  ['a number to parse', () => parseTime(5), 'must be a string'],
  ['a zone with no name', () => getZone(), 'must be a string'],
  ['hours for hour', () => DateTime.of({ year: 2024, month: 1, day: 1, hours: 5 }), "unknown field 'hours'"],
  ['a millisecond', () => DateTime.unixEpoch.replace({ millisecond: 5 }), "unknown field 'millisecond'"],
  ['days for day', () => date.replace({ days: 5 }), "unknown field 'days'"],
  ['minutes for minute', () => TimeOfDay.min.replace({ minutes: 5 }), "unknown field 'minutes'"],
])('%s is refused', ([, call, message]) => {
  expect(call).toThrow(IllegalArgumentError);
  expect(call).toThrow(message);
});

test('a time may stand for its own fields', () => {
  expect(String(DateTime.unixEpoch.replace(date))).toBe('2024-01-01T00:00:00+00:00');
});
