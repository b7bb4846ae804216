import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LimitError } from '../../../src/lib/errors/index.js';
import {
  ctime,
  DateTime,
  formatTime,
  parseDateTime,
  parseTime,
  strftime,
} from '../../../src/lib/time/index.js';
import { failureOf, secondsInYears, ZONES } from './support.js';

const time = parseDateTime('2024-07-04T09:05:06.789012[America/New_York]');

describe('formatTime', () => {
  it.each([
    ['iso', '2024-07-04T09:05:06.789012-04:00'],
    ['date', '2024-07-04'],
    ['time', '09:05:06'],
    ['text', '2024-07-04 09:05:06.789012 UTC-4 (DST)'],
    ['ctime', 'Thu Jul  4 09:05:06 2024'],
    ['rfc2822', 'Thu, 04 Jul 2024 09:05:06 -0400'],
    ['http', 'Thu, 04 Jul 2024 13:05:06 GMT'],
    ['week', '2024-W27-4'],
    ['ordinal', '2024-186'],
    ['unix', '1720098306'],
    ['unix-ms', '1720098306789'],
    ['unix-us', '1720098306789012'],
    ['filetime', '133645719067890120'],
    ['julian', '2460496'],
    ['+%F', '2024-07-04'],
    ['+date', 'date'],
    ['%Y年%-m月 %f %Q 100%', '2024年7月 789012 %Q 100%'],
    ['dayjs:ddd, MMM Do YYYY h:mm:ss.SSS A Z z', 'Thu, Jul 4th 2024 9:05:06.789 AM -04:00 EDT'],
    ['dayjs:[YYYY Z] X x SSSSSS zzz', 'YYYY Z 1720098306 1720098306789 789012 America/New_York'],
    ['dayjs:GGGG-[W]WW Q', '2024-W27 3'],
    ['dayjs:lll', 'Jul 4, 2024 9:05 AM'],
  ])('writes %j', (format, expected) => {
    expect(formatTime(time, format)).toBe(expected);
  });

  it('leaves out of text what is zero', () => {
    const texts = [
      '2000-01-01T00:00Z',
      '2000-01-01',
      '2000-01-01T00:00+05:30',
      '2000-01-01T00:00-10:00',
      '12:00',
    ].map((text) => formatTime(parseTime(text), 'text'));
    expect(texts).toEqual([
      '2000-01-01 00:00:00',
      '2000-01-01 00:00:00',
      '2000-01-01 00:00:00 UTC+5:30',
      '2000-01-01 00:00:00 UTC-10',
      '12:00:00',
    ]);
  });

  it('reads a zoneless value in a zone only where the format needs one', () => {
    const skipped = parseTime('2024-03-10T02:30');
    expect(formatTime(skipped, '%R', { fromZone: 'America/New_York' })).toBe('02:30');
    expect(formatTime(skipped, '%R%z', { fromZone: 'America/New_York' })).toBe('03:30-0400');
    expect(formatTime(parseTime('1970-01-01'), 'unix', { fromZone: '+01:00' })).toBe('-3600');
  });

  it('speaks other languages, with early years intact', () => {
    expect(formatTime(parseTime('0050-03-01'), 'dayjs:LL', { locale: 'fr' })).toBe('1 mars 0050');
    expect(formatTime(time, 'relative', { now: time.add({ days: 3 }) })).toBe('3 days ago');
    expect(formatTime(time, 'relative', { now: time.add({ hours: -2 }), locale: 'de' })).toBe('in 2 Stunden');
    expect(() => formatTime(time, 'relative', { locale: '../plugin/utc' })).toThrow('unknown locale');
  });

  it('suggests what an unknown format meant', () => {
    expect(failureOf(() => formatTime(time, 'unixms')).hint).toBe("did you mean 'unix-ms'?");
    expect(failureOf(() => formatTime(time, 'YYYY-MM')).hint).toContain('dayjs:YYYY-MM');
  });

  it('refuses a width past the limit', () => {
    expect(() => formatTime(time, '%10001d')).toThrow(LimitError);
  });

  it('has C functions', () => {
    expect([ctime(parseTime('2002-12-04T20:30:40')), strftime(parseTime('12:30'), '+%I%P')]).toEqual([
      'Wed Dec  4 20:30:40 2002',
      '+12pm',
    ]);
  });

  it.each([
    'iso',
    'rfc2822',
    'http',
    'unix',
    'unix-ms',
    'unix-us',
    'filetime',
    '%s',
    '%c %z',
    '%G %V %a %r %:z',
    '%-j %Y %k %-M %_S%z',
    'dayjs:LLLL s ZZ',
  ])('reads back what %j wrote', (format) => {
    fc.assert(
      fc.property(secondsInYears(1980, 2100), fc.constantFrom(...ZONES), (seconds, zone) => {
        const text = formatTime(DateTime.fromUnix(seconds, zone), format);
        expect(parseDateTime(text, { inputFormat: format }).toUnix()).toBe(seconds);
      }),
    );
  });
});
