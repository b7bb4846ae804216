import { describe, expect, it } from 'vitest';
import { LimitError } from '../../../src/lib/errors/index.js';
import {
  InvalidTimeError,
  parseDate,
  parseDateTime,
  parsePeriod,
  parseTime,
  strptime,
} from '../../../src/lib/time/index.js';
import { failureOf, needZoneFiles } from './support.js';

/** A Wednesday. */
const now = parseDateTime('2024-03-13T10:20:30Z');
const read = (text, options) => parseTime(text, { now, fromZone: 'UTC', ...options }).toJSON();

describe('without a format', () => {
  it.each([
    ['2024-03-10', '2024-03-10'],
    ['2024-03', '2024-03-01'],
    ['2024-03-10 12:00 (UTC+2)', '2024-03-10T12:00:00+02:00'],
    ['10 Mar 2024 12:00 (PST)', '2024-03-10T12:00:00-08:00'],
    ['2024-03-10 12:00 (Asia/Tokyo)', '2024-03-10T12:00:00+09:00[Asia/Tokyo]'],
    ['2024-03-10 12:00 +0100 (PST)', '2024-03-10T12:00:00+01:00'],
    ['2000-1-1', '2000-01-01'],
    ['0099-01-02', '0099-01-02'],
    ['0000-02-29', '0000-02-29'],
    ['-0044-03-15', '-0044-03-15'],
    ['-000044-03-15', '-0044-03-15'],
    ['20240310', '2024-03-10'],
    ['2024/3/10', '2024-03-10'],
    ['2004-W53-6', '2005-01-01'],
    ['2004W536', '2005-01-01'],
    ['2024-W01', '2024-01-01'],
    ['2024-366', '2024-12-31'],
    ['2024070', '2024-03-10'],
    ['2024-03-10T12', '2024-03-10T12:00:00'],
    ['2024-03-10 12', '2024-03-10T12:00:00'],
    [' 2024-3-1 9:5:7\t', '2024-03-01T09:05:07'],
    ['2024-03-10T24:00', '2024-03-11T00:00:00'],
    ['2024-070T12:30', '2024-03-10T12:30:00'],
    ['20240310123000', '2024-03-10T12:30:00'],
    ['2024-03-10T12:00:00,123456999', '2024-03-10T12:00:00.123456'],
    ['2024-03-10 3:05 pm', '2024-03-10T15:05:00'],
    ['20240310T1230Z', '2024-03-10T12:30:00+00:00'],
    ['2024-03-10t12:00:00z', '2024-03-10T12:00:00+00:00'],
    ['2024-03-10T12-04', '2024-03-10T12:00:00-04:00'],
    ['2024-03-10 12:00:00 +0530', '2024-03-10T12:00:00+05:30'],
    ['2024-03-10 12:00:00 -0700 MST', '2024-03-10T12:00:00-07:00'],
    ['2024-03-10 12:00 UTC', '2024-03-10T12:00:00+00:00'],
    ['2024-07-10 12:00:00 UTC+2 (DST)', '2024-07-10T12:00:00+02:00'],
    ['2024-03-10T12:00[europe/paris]', '2024-03-10T12:00:00+01:00[Europe/Paris]'],
    ['2024-03-10T12:00Z[Europe/Paris]', '2024-03-10T13:00:00+01:00[Europe/Paris]'],
    ['2024-03-10 12:00 Asia/Tokyo', '2024-03-10T12:00:00+09:00[Asia/Tokyo]'],
    ['2024-03-10[Asia/Tokyo]', '2024-03-10T00:00:00+09:00[Asia/Tokyo]'],
    ['2024-10-27T02:30+01:00[Europe/Paris]', '2024-10-27T02:30:00+01:00[Europe/Paris]'],
    ['Sun, 10 Mar 2024 12:00:00 -0400', '2024-03-10T12:00:00-04:00'],
    ['10 Mar 2024 12:00 -0800 (PST)', '2024-03-10T12:00:00-08:00'],
    ['Sun, 06 Nov 1994 08:49:37 GMT', '1994-11-06T08:49:37+00:00'],
    ['Sunday, 06-Nov-94 08:49:37 GMT', '1994-11-06T08:49:37+00:00'],
    ['[10/Mar/2024:12:00:00 +0100]', '2024-03-10T12:00:00+01:00'],
    ['Wed Dec  4 20:30:40 2002', '2002-12-04T20:30:40'],
    ['Sun Mar 10 12:00:00 EDT 2024', '2024-03-10T12:00:00-04:00'],
    ['Sun Mar 10 12:00:00 +0545 2024', '2024-03-10T12:00:00+05:45'],
    ['Sun Mar 10 12:00:00 -03 2024', '2024-03-10T12:00:00-03:00'],
    ['Sun Mar 10 12:00:00 AM UTC 2024', '2024-03-10T00:00:00+00:00'],
    ['Sun 10 Mar 2024 01:00:00 PM CET', '2024-03-10T13:00:00+01:00'],
    ['Sun Mar 10 12:00:00 2024 -0400', '2024-03-10T12:00:00-04:00'],
    ['Mar 10 12:00:00 2024 GMT', '2024-03-10T12:00:00+00:00'],
    ['Sun Mar 10 2024 12:00:00 GMT-0400 (Eastern Daylight Time)', '2024-03-10T12:00:00-04:00'],
    ['March 10th, 2024 at 3pm', '2024-03-10T15:00:00'],
    ['10 SEPT. 2024', '2024-09-10'],
    ['march 2024', '2024-03-01'],
    ['Dec 25', '2024-12-25'],
    ['2024-Mar-10', '2024-03-10'],
    ['3pm March 10 2024', '2024-03-10T15:00:00'],
    ['12:00 MAY 10 2024', '2024-05-10T12:00:00'],
    ['10 Mar 2024 UTC', '2024-03-10T00:00:00+00:00'],
    ['@0', '1970-01-01T00:00:00+00:00'],
    ['@-1.5', '1969-12-31T23:59:58.500000+00:00'],
    ['@253402300799.9999999', '9999-12-31T23:59:59.999999+00:00'],
    ['14:30', '14:30:00'],
    ['T1430', '14:30:00'],
    ['12am', '00:00:00'],
    ['noon', '12:00:00'],
    ['09:00+02:00', '09:00:00+02:00'],
    ['now', '2024-03-13T10:20:30+00:00'],
    ['Today', '2024-03-13'],
    ['yesterday', '2024-03-12'],
    ['tomorrow at 9:30', '2024-03-14T09:30:00'],
    ['9am tomorrow', '2024-03-14T09:00:00'],
    ['3 days ago', '2024-03-10T10:20:30+00:00'],
    ['in 2h', '2024-03-13T12:20:30+00:00'],
    ['-90m', '2024-03-13T08:50:30+00:00'],
    ['now + 1 day', '2024-03-14T10:20:30+00:00'],
    ['last month', '2024-02-13T10:20:30+00:00'],
    ['wednesday', '2024-03-13'],
    ['next wed', '2024-03-20'],
    ['last wednesday', '2024-03-06'],
    ['next friday noon', '2024-03-15T12:00:00'],
  ])('reads %j', (text, expected) => {
    expect(read(text)).toBe(expected);
  });

  it.each([
    ['03/04/2024', /ambiguous/],
    ['13.04.24', /day and year is ambiguous/],
    ['2023-02-29', /February 2023 has only 28 days/],
    ['2024-04-31T00:00:00Z', /only 30 days/],
    ['2024-13-01', /month must be from 1 to 12/],
    ['2023-366', /day of the year/],
    ['2024-W53-1', /week/],
    ['2024-01-01T25:00', /hour/],
    ['2016-12-31T23:59:61Z', /second/],
    ['13pm', /with am or pm/],
    ['Mon, 10 Mar 2024 12:00:00 GMT', /is a Sunday/],
    ['2024-03-10 12:00 XYZT', /abbreviation 'XYZT'/],
    ['2024-03-10T12:00+05:00[Europe/Paris]', /not at \+05:00/],
    ['2024-03-10T12:00:00+25:00', /not an offset/],
    ['2024-03-10 10.30', /not a time/],
    ['', /not a time/],
    ['2024', /not a time/],
    ['1700000000', /not a time/],
    ['2024-03-10T', /not a time/],
    ['2024-03-10-12', /not a time/],
    ['2024-03-10 junk', /not a time/],
    ['March', /not a time/],
    ['2024-03-10T12:00:00.', /not a time/],
    ['10 Mar 2024 2025', /not a time/],
    ['2024-01-31 +1 month', /not a time/],
    ['2024-01-31 12:00 -2 WEEKS', /not a time/],
    ['10 Mar 2024 +3 hours', /not a time/],
    ['today +1 day', /not a time/],
  ])('refuses %j', (text, message) => {
    const error = failureOf(() => read(text));
    expect(error).toBeInstanceOf(InvalidTimeError);
    expect(error.message).toMatch(message);
  });

  it('says how to read what it refuses', () => {
    expect(failureOf(() => read('03/04/2024')).hint).toContain("'%d/%m/%Y' or '%m/%d/%Y'");
    expect(failureOf(() => read('1700000000')).hint).toContain('@SECONDS');
    expect(failureOf(() => read('3 days')).hint).toContain("'3 days ago' or 'in 3 days'");
    expect(failureOf(() => read('today +1 day')).hint).toContain('time add');
  });

  it("prefers the reading zone's meaning of an abbreviation", (context) => {
    needZoneFiles(context);
    expect(read('Sun Mar 10 12:00:00 CST 2024', { fromZone: 'Asia/Shanghai' })).toMatch(/12:00:00\+08:00/);
    expect(read('Sun Mar 10 12:00:00 CST 2024')).toMatch(/12:00:00-06:00/);
    expect(read('Sun Mar 10 12:00:00 ChST 2024', { fromZone: 'Pacific/Guam' })).toMatch(/12:00:00\+10:00/);
    expect(read('Sun Nov  3 01:30:00 EST 2024', { fromZone: 'America/New_York' })).toMatch(
      /01:30:00-05:00\[/,
    );
  });

  it("takes today from the reading zone's clocks", () => {
    expect(read('today', { fromZone: 'Pacific/Kiritimati' })).toBe('2024-03-14');
  });

  it('refuses text past the limit', () => {
    expect(() => read('1'.repeat(1001))).toThrow(LimitError);
    expect(() => parsePeriod('1d'.repeat(501))).toThrow(LimitError);
  });

  it('can insist on a kind', () => {
    expect(() => parseDate('2024-03-10T12:00')).toThrow('not a date alone');
    expect(() => parseDateTime('12:00')).toThrow('not a date and time');
    expect(String(parseDateTime('2024-03'))).toBe('2024-03-01T00:00:00');
  });
});

describe('with a format', () => {
  it.each([
    ['%d/%m/%Y', '3/4/2024', '2024-04-03'],
    ['+%m/%d/%y', '03/04/69', '1969-03-04'],
    ['%C%y%m%d', '18991231', '1899-12-31'],
    ['%Y%m%d%H%M%S', '20240310120005', '2024-03-10T12:00:05'],
    ['%c', 'Sun Mar  3 01:02:03 2024', '2024-03-03T01:02:03'],
    ['%A, %e %B %Y %r', 'sunday,  3 MARCH 2024 12:00:01 am', '2024-03-03T00:00:01'],
    ['%F %T.%f%z', '2024-03-10 12:00:00.5-0400', '2024-03-10T12:00:00.500000-04:00'],
    ['%F %R %Z', '2024-03-10 12:00 Asia/Tokyo', '2024-03-10T12:00:00+09:00[Asia/Tokyo]'],
    ['%Y-%j', '2024-070', '2024-03-10'],
    ['%G-W%V-%u', '2004-W53-6', '2005-01-01'],
    ['%Y %U %w', '2024 10 0', '2024-03-10'],
    ['%Y %W %a', '2024 10 Sun', '2024-03-10'],
    ['%Y Q%q', '2024 Q3', '2024-07-01'],
    ['%s%3N', '1234567890123', '2009-02-13T23:31:30.123000+00:00'],
    ['%H.%M', '10.30', '10:30:00'],
    ['%b %d', 'Dec 25', '2024-12-25'],
    ['%-Y-%m', '44-03', '0044-03-01'],
    ['100%% (%Y)', '100% (2024)', '2024-01-01'],
    ['unix', '1.5', '1970-01-01T00:00:01.500000+00:00'],
    ['unix-ms', '-1', '1969-12-31T23:59:59.999000+00:00'],
    ['unix-us', '1', '1970-01-01T00:00:00.000001+00:00'],
    ['filetime', '116444736000000019', '1970-01-01T00:00:00.000001+00:00'],
    ['julian', '2451545', '2000-01-01'],
    ['relative', 'a day ago', '2024-03-12T10:20:30+00:00'],
    ['dayjs:DD.MM.YYYY [at] h:mm A', '01.03.0050 at 1:05 PM', '0050-03-01T13:05:00'],
    ['dayjs:MMMM Do, YYYY', 'March 22nd, 2024', '2024-03-22'],
    ['dayjs:x', '1500', '1970-01-01T00:00:01.500000+00:00'],
    ['dayjs:YYYY-MM-DDTHH:mm:ss.SSSZ', '2024-03-10T12:00:00.250+02:00', '2024-03-10T12:00:00.250000+02:00'],
  ])('reads by %j', (inputFormat, text, expected) => {
    expect(read(text, { inputFormat })).toBe(expected);
  });

  it.each([
    ['%d/%m/%Y', '30/02/2024'],
    ['%d/%m/%Y', '03/04/24'],
    ['%F', '2024-03-10 junk'],
    ['dayjs:YYYY-MM-DD', '2024-02-30'],
    ['%a %F', 'Mon 2024-03-10'],
    ['iso', '10 Mar 2024'],
    ['unix', '1e9'],
  ])('refuses by %j the text %j', (inputFormat, text) => {
    expect(() => read(text, { inputFormat })).toThrow(InvalidTimeError);
  });

  it("reads a locale's names and layouts", () => {
    expect(read('10. März 2024', { inputFormat: 'dayjs:LL', locale: 'de_DE.UTF-8' })).toBe('2024-03-10');
    expect(read('5 марта 2024', { inputFormat: 'dayjs:D MMMM YYYY', locale: 'ru' })).toBe('2024-03-05');
  });

  it('refuses a conversion that it does not know', () => {
    expect(() => read('1', { inputFormat: '%Q' })).toThrow("unknown conversion '%Q'");
  });

  it('gives a date-time from strptime', () => {
    expect(String(strptime('+2024', '+%Y'))).toBe('2024-01-01T00:00:00');
  });
});
