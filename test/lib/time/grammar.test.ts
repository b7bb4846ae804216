import { text as readAll } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import {
  convertTime,
  createParser,
  DateTime,
  formatTime,
  getZone,
  InvalidTimeError,
  parseDateTime,
  parseTime,
  rewriteTimestamps,
  toZoned,
} from '../../../src/lib/time/index.js';
import { WINDOWS_ZONES } from '../../../src/lib/time/zones/windows.js';
import { between, failureOf, secondsInYears } from './support.js';

const options = { now: parseDateTime('2024-12-01T10:00Z'), fromZone: 'UTC' };

const instantOf = (text, more) =>
  formatTime(toZoned(parseTime(text, { ...options, ...more }), options), '<%s.%f>');
const rewrite = (text, more) =>
  readAll(rewriteTimestamps([Buffer.from(text)], { ...options, format: '<%s.%f>', ...more }));

describe('what real software prints', () => {
  it.each([
    ['syslog', 'Jun  3 20:11:02', '20:11:02'],
    ['journald', 'Jun 03 20:11:02.123456', '20:11:02.123456'],
    ['journald', '2024-06-03T20:11:02+0200', '18:11:02'],
    ['systemd', 'Mon 2024-06-03 20:11:02 CEST', '18:11:02'],
    ['systemd', 'Mon 2024-06-03 20:11:02 -03', '23:11:02'],
    ['PostgreSQL', '2024-06-03 20:11:02.123 +08', '12:11:02.123'],
    ['PostgreSQL', '2024-06-03 20:11:02 +0545', '14:26:02'],
    ['PostgreSQL', 'Mon Jun 03 10:11:02.123 2024 PDT', '17:11:02.123'],
    ['MariaDB', '2024-06-03  9:11:02', '09:11:02'],
    ['MariaDB', '240603  9:11:02', '09:11:02'],
    ['MySQL', '240603 20:11:02', '20:11:02'],
    ['Oracle', '03-JUN-24 08.11.02.123456 PM +02:00', '18:11:02.123456'],
    ['Oracle', '03-JUN-24 08.11.02.000000000 PM EUROPE/BERLIN', '18:11:02'],
    ['Oracle', '03-JUN-2024 20.11.02', '20:11:02'],
    ['Db2', '2024-06-03-20.11.02.123456', '20:11:02.123456'],
    ['PHP', '03-Jun-2024 20:11:02 Europe/Berlin', '18:11:02'],
    ['PHP', '03-Jun-2024 20:11:02 America/Argentina/Buenos_Aires', '23:11:02'],
    ['PHP', '03-Jun-2024 10:11:02 America/Port-au-Prince', '14:11:02'],
    ['PHP', 'Monday, 03-Jun-2024 20:11:02 CEST', '18:11:02'],
    ['Java', 'Mon Jun 03 20:11:02 GMT+02:00 2024', '18:11:02'],
    ['Java', 'Mon Jun 03 20:11:02 ICT 2024', '13:11:02'],
    ['Java', 'Jun 03, 2024 8:11:02 PM', '20:11:02'],
    ['Java', 'Jun 3, 2024, 8:11:02\u202fp.m.', '20:11:02'],
    ['Java', 'Monday, June 3, 2024 at 8:11:02 AM Pacific Daylight Time', '15:11:02'],
    ['Java', 'June 3, 2024, 8:11:02 PM Central European Summer Time', '18:11:02'],
    ['Java', 'June 3, 2024, 8:11:02 PM Coordinated Universal Time', '20:11:02'],
    ['Java', '2024-06-03T20:11:02Z[UTC]', '20:11:02'],
    ['Java', '2024-06-03T20:11:02+02:00[GMT+02:00]', '18:11:02'],
    ['Java', '2024-06-03 20:11:02:123', '20:11:02.123'],
    ['WebLogic', 'Jun 3, 2024 8:11:02,123 PM CEST', '18:11:02.123'],
    ['Go', '2024-06-03 20:11:02.5 +0200 CEST m=+0.004118679', '18:11:02.5'],
    ['Go', '2024-06-03 20:11:02 +0300 +03', '17:11:02'],
    ['Go', '03 Jun 24 20:11 +0200', '18:11:00'],
    ['Gin', '2024/06/03 - 20:11:02', '20:11:02'],
    ['klog', 'I0603 20:11:02.123456', '20:11:02.123456', 'I'],
    ['glog', 'E20240603 20:11:02.123456', '20:11:02.123456', 'E'],
    ['logcat', '06-03 20:11:02.123', '20:11:02.123'],
    ['logcat', '06-03 20:11:02.123 +0200', '18:11:02.123'],
    ['Cisco', '*Jun  3 20:11:02.123 CEST', '18:11:02.123', '*'],
    ['Cisco', 'Jun  3 2024 20:11:02', '20:11:02'],
    ['Cisco', '2024 Jun  3 20:11:02', '20:11:02'],
    ['Cisco', '20:11:02.123 UTC Mon Jun 3 2024', '20:11:02.123'],
    ['OpenSSL', 'Jun  3 20:11:02 2024 GMT', '20:11:02'],
    ['LDAP', '20240603201102.0Z', '20:11:02'],
    ['RSS', 'Mon, 3 Jun 24 20:11:02 +0200', '18:11:02'],
    ['RSS', 'Mon, 03 Jun 2024 20:11 UT', '20:11:00'],
    ['.NET', '2024-06-03T20:11:02.1234567+02:00', '18:11:02.123456'],
    ['.NET', '2024-06-03 20:11:02Z', '20:11:02'],
    ['.NET', '2024-06-03 20:11:02.123 +02:00', '18:11:02.123'],
    ['.NET', '\\/Date(1717445462123+0200)\\/', '20:11:02.123'],
    ['PowerShell', 'Monday, June 3, 2024 8:11:02 PM', '20:11:02'],
    ['Windows', '2024-06-03 20:11:02 W. Europe Daylight Time', '18:11:02'],
    ['Windows', '2024-06-03 20:11:02 Romance Standard Time', '18:11:02'],
    ['Windows', '2024\u200e-\u200e06\u200e-\u200e03T20:11:02Z', '20:11:02'],
    ['Explorer', 'Monday, \u200eJune \u200e3, \u200e2024, \u200f\u200e8:11:02\u00a0PM', '20:11:02'],
    ['JavaScript', 'Mon Jun 03 2024 20:11:02 GMT+0200 (Central European Summer Time)', '18:11:02'],
    ['Kibana', 'Jun 3, 2024 @ 20:11:02.123', '20:11:02.123'],
    ['Redis', '03 Jun 20:11:02.123', '20:11:02.123'],
    ['Exif', '2024:06:03 20:11:02', '20:11:02'],
    ['Wikipedia', '20:11, 3 June 2024 (UTC)', '20:11:00'],
    ['macOS', '2024-06-03 at 20.11.02', '20:11:02'],
    ['a 24-hour clock with %p', '2024-06-03 20:11:02 PM', '20:11:02'],
    ['an offset after its letters', '2024-06-03 20:11:02 CST +0800', '12:11:02'],
    ['a leap second', '2024-06-03 20:11:60', '20:11:59.999999'],
    ['a zone in brackets', '2024-06-03 10:11:02 (Pacific Time)', '17:11:02'],
    ['a zone in brackets', '2024-06-03 10:11:02 [PDT]', '17:11:02'],
    ['a zone in brackets', '2024-06-03 20:11:02 CST (UTC+8)', '12:11:02'],
  ])('%s: %j', async (_, stamp, clock, kept = '') => {
    const expected = instantOf(`2024-06-03T${clock}Z`);
    expect(instantOf(stamp)).toBe(expected);
    expect(await rewrite(`${stamp} x [${stamp}]: "${stamp}" y\n`)).toBe(
      `@ x [@]: "@" y\n`.replaceAll('@', kept + expected),
    );
  });
});

describe('finding and parsing', () => {
  const DATES = [
    ...['%F', '%Y-%-m-%-d', '%Y/%m/%d', '%Y.%m.%d', '%Y%m%d', '%G-W%V-%u', '%Y-%j', '%a %F', '%A, %F'],
    ...[
      '%d %b %Y',
      '%-d %B %Y',
      '%d-%^b-%y',
      '%d/%b/%Y',
      '%a, %d %b %y',
      '%A, %d-%b-%y',
      '%d%b%Y',
      '%d. %B %Y',
    ],
    ...[
      '%b %e %Y',
      '%B %-d, %Y',
      '%a %b %d %Y',
      '%b. %-d, %Y',
      '%Y %b %e',
      '%Y-%b-%d',
      '%b %e',
      '%a %b %e',
      '%d %b',
    ],
  ];
  const SEPARATORS = [' ', '  ', '\t', ', ', ' at ', '\u00a0', ' \u200e', 'T', '_'];
  const CLOCKS = [
    ...['%T', '%R', '%-H:%M:%S', '%T.%3N', '%T.%N', '%T,%3N', '%T:%3N', '%H.%M.%S.%f', '%H%M%S', 'noon'],
    ...['%r', '%-I:%M%P', '%-I:%M\u202f%p', '%I:%M:%S.%3N %p', '%-I%P', '%-I:%M p.m.'],
  ];
  const ZONES = [
    ...[
      '',
      '',
      'Z',
      ' Z',
      '%z',
      ' %z',
      '%:z',
      ' %:z',
      ' +08',
      '-03',
      ' UTC',
      'GMT',
      ' GMT%:z',
      ' UTC+1',
      ' PDT',
    ],
    ...[
      ' %z CEST',
      ' Asia/Tokyo',
      '[Europe/Paris]',
      ' (UTC)',
      ' [JST]',
      ' Eastern Daylight Time',
      ' %z (PST)',
    ],
  ];
  const BEFORE = [
    '',
    'at ',
    'x=',
    '[',
    '"',
    '<13>',
    '\x1b[32m',
    '\x1b[1;34m',
    'é ',
    'host-1 | ',
    '(',
    'a.go:7: ',
    '\t',
  ];
  const AFTER = [
    ' x',
    ' INFO',
    ': a',
    '] b',
    '", c',
    '\x1b[0m',
    '. Then',
    ', and',
    ' - up',
    ' [main]',
    ' pm-db1',
    ' (ok)',
    ')',
    '|',
  ];

  it('agree on any date with a time, whatever stands around it', async () => {
    const pick = (list) => fc.noBias(fc.constantFrom(...list));
    const time = fc
      .tuple(secondsInYears(2024, 2024), between(0, 999_999), pick(['+05:30', '-08:00', 'UTC']))
      .map(([seconds, micros, zone]) => DateTime.fromUnixMicroseconds(seconds * 1e6 + micros, zone));
    const pattern = fc.tuple(pick(DATES), pick(SEPARATORS), pick(CLOCKS), pick(ZONES), pick(['', '', ' %Y']));
    let found = 0;
    await fc.assert(
      fc.asyncProperty(time, pattern, pick(BEFORE), pick(AFTER), async (value, parts, before, after) => {
        const [date, separator, clock, zone, year] = parts;
        const stamp = formatTime(
          value,
          `+${date}${separator}${clock}${zone}${/[YyFG]/.test(date) ? '' : year}`,
        );
        // Digits alone after a space are a number in text.
        if (clock === '%H%M%S' && !/[T_]/.test(separator)) return;
        if (date.endsWith('%b') && separator === 'T') return;
        let expected;
        try {
          expected = instantOf(stamp, { year: 2024 });
        } catch (error) {
          if (error instanceof InvalidTimeError) return;
          throw error;
        }
        found++;
        expect(await rewrite(before + stamp + after, { year: 2024 }), stamp).toBe(before + expected + after);
      }),
      { numRuns: 1500 },
    );
    expect(found).toBeGreaterThan(1000);
  });

  it('leave versions, addresses, ids and bare clock times alone', async () => {
    const numbers = (count, most) => fc.array(between(0, most), { minLength: count, maxLength: count });
    const word = fc.oneof(
      numbers(3, 30).map((parts) => `v${parts.join('.')}`),
      numbers(3, 12).map((parts) => parts.join('.')),
      numbers(4, 40).map((parts) => parts.join('.')),
      numbers(5, 255).map((parts) => `${parts.slice(1).join('.')}:${parts[0]}`),
      numbers(6, 59).map((parts) => parts.map((part) => String(part).padStart(2, '0')).join(':')),
      numbers(3, 23).map((parts) => parts.map((part) => String(part).padStart(2, '0')).join(':')),
      fc.ipV6(),
      fc.uuid(),
      between(1e9, 2e9).map((id) => `${id}123`),
      fc.constantFrom('20240603201102', '2024-06-03,', 'sun', 'Market', '9:30pm', '1.2.3-20240603.201102-4'),
    );
    const lines = fc
      .sample(fc.array(word, { minLength: 1, maxLength: 5 }), 3000)
      .map((words) => words.join(' ').replaceAll(', ', '; '));
    expect((await rewrite(lines.join('\n'))).split('\n')).toEqual(lines);
  });

  it.each([
    ['Jun  3 08:11:02 @ pm-db1 sshd', 'Jun  3 08:11:02'],
    ['Jun  3 08:11:02 @ am.example.com', 'Jun  3 08:11:02'],
    ['Jun  3 08:11:02 @ EST-gw', 'Jun  3 08:11:02'],
    ['Jun  3 08:11:02 @ 2001:db8::1 sshd', 'Jun  3 08:11:02'],
    ['Jun  3 08:11:02 @ 2019-srv sshd', 'Jun  3 08:11:02'],
    ['Jun  3 08:11:02 @ 4096 bytes', 'Jun  3 08:11:02'],
    ['2024-06-03 08:11:02 @ Response Time high', '2024-06-03 08:11:02'],
    ['2024-06-03 08:11:02 @ GET/POST', '2024-06-03 08:11:02'],
    ['2024-06-03 08:11:02 @ -10.5 dB', '2024-06-03 08:11:02'],
    ['2024-06-03 08:11:02 @-11:00:00', '2024-06-03 08:11:02'],
  ])('take nothing of what follows in %j', async (line, stamp) => {
    const rest = line.split(' @')[1];
    expect(await rewrite(stamp + rest)).toBe(instantOf(stamp) + rest);
  });

  it.each(['      2 ', '10.0.0.12 ', 'pid 1234 ', 'took 00:00:05 ', '12:'])(
    'take nothing of %j before a date',
    async (before) => {
      expect(await rewrite(`${before}Jun 13 20:11:02 x`)).toBe(`${before}${instantOf('Jun 13 20:11:02')} x`);
    },
  );

  it.each([
    '2024-06-03T20:11:02-000',
    '2024-06-03T20:11:02-1:59:59',
    '2024-06-03 20:11:02+25:00',
    '2024-06-03 20:11:02 Europe/Nowhere',
    'Mon Jun  3 20:11:02 XYZT 2024',
    '2024-06-03 20:11:02 AM',
    '2024-06-03 20:11:02 UTC (+02:00)',
    '2024-06-03 20:11:02 +01:00 (Asia/Tokyo)',
  ])('both refuse %j, and convert no half of it', async (stamp) => {
    const onError = vi.fn();
    expect(() => instantOf(stamp)).toThrow();
    expect([await rewrite(`${stamp} x`, { onError }), onError.mock.calls.length]).toEqual([`${stamp} x`, 1]);
  });

  it('keep the marks and spaces around a timestamp', async () => {
    expect(
      await rewrite('a\u200e\u00a0\u200e6/\u200e13/\u200e2024 10:00\u200f b\u200e', { format: '%F' }),
    ).toBe('a\u200e\u00a02024-06-13\u200f b\u200e');
  });
});

describe('nothing is guessed in silence', () => {
  it.each(['Mar-24', '24-Mar', 'March/24', 'Mar24'])(
    'warns of %j, with a format that reads the other meaning',
    (text) => {
      const onWarning = vi.fn();
      expect(String(parseTime(text, { ...options, onWarning }))).toBe('2024-03-24');
      const [, inputFormat] = /ambiguous.*format '(.*)'/.exec(onWarning.mock.calls[0][0]);
      expect(String(parseTime(text, { inputFormat }))).toBe('2024-03-01');
    },
  );

  it.each([
    ['13.06.2024', '2024-06-13'],
    ['6/13/2024 8:11:02 PM', '2024-06-13T20:11:02'],
    ['13-06-2024 08:11:02,5 +02:00', '2024-06-13T08:11:02.500000+02:00'],
    ['Thu 06/13/2024 9:05 UTC', '2024-06-13T09:05:00+00:00'],
    ['05/05/2024', '2024-05-05'],
  ])('reads %j alone, and in a list with the format of its hint', (text, expected) => {
    expect(String(parseTime(text))).toBe(expected);
    const { message, hint } = failureOf(() => createParser()(text));
    expect(message).toMatch(/in a list, the order/);
    expect(String(createParser({ inputFormat: /format: '(.*?)'/.exec(hint)[1] })(text))).toBe(expected);
  });

  it.each(['(lunch)', '(Berlin time)', '(XYZ)', '[main]', '()'])(
    'refuses %j in place of a zone',
    (remark) => {
      expect(() => parseTime(`2024-06-03 12:00 ${remark}`)).toThrow(/zone/);
    },
  );

  it("takes a standard time's name in summer as its writer would, and warns where writers differ", () => {
    const onWarning = vi.fn();
    const read = (text) => String(parseTime(text, { onWarning }));
    expect(read('2024-01-10 12:00 Pacific Standard Time')).toBe('2024-01-10T12:00:00-08:00');
    expect(read('2024-01-10 12:00 Australian Eastern Standard Time')).toBe('2024-01-10T12:00:00+10:00');
    expect(read('2024-07-10 12:00 Greenwich Mean Time')).toBe('2024-07-10T12:00:00+00:00');
    expect(read('2024-07-10 12:00 GMT Standard Time')).toBe('2024-07-10T12:00:00+01:00');
    expect(read('2024-11-03 01:30 Eastern Standard Time')).toBe('2024-11-03T01:30:00-05:00');
    expect(read('2024-11-03 01:30 Eastern Daylight Time')).toBe('2024-11-03T01:30:00-04:00');
    expect(onWarning).not.toHaveBeenCalled();
    expect(read('2024-07-10 12:00 Pacific Standard Time')).toBe('2024-07-10T12:00:00-07:00');
    expect(onWarning).toHaveBeenCalledOnce();
  });

  it('knows each zone of Windows', () => {
    for (const [stem, id] of Object.entries(WINDOWS_ZONES)) {
      const name = stem.includes('Time') ? stem : stem.replace(/( \(Mexico\))?$/, ' Standard Time$1');
      expect(getZone(name).id).toBe(id);
      expect(parseTime(`2024-01-10 12:00 ${name}`).zone.id).toBe(id);
    }
    expect(failureOf(() => getZone('Romanse Standard Time')).hint).toContain('Romance Standard Time');
  });

  it.each([
    ['1717445462', 'unix'],
    ['1717445462000', 'unix-ms'],
    ['@1717445462000', 'unix-ms'],
    ['1717445462000000', 'unix-us'],
    ['1717445462000000000', 'unix-ns'],
    ['133619190620000000', 'filetime'],
  ])('names the unit of %s', (text, inputFormat) => {
    expect(failureOf(() => parseTime(text)).hint).toMatch(new RegExp(`format ${inputFormat}$`));
    expect(parseTime(text.replace('@', ''), { inputFormat }).toUnix()).toBe(1_717_445_462);
  });

  it.each([
    ['yyyy-MM-dd', '2024-03-10'],
    ['YYYY-MM-DD', '2024-03-10'],
    ['YYYY-mm-dd', '2024-03-10'],
    ['YYYY-MM-DD HH:MM:SS', '2024-03-10 14:05:06'],
    ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", '2024-03-10T14:05:06.000+00:00'],
    ['dd/MM/yyyy hh:mm a', '10/03/2024 02:05 PM'],
    ['DD-MON-YYYY HH24:MI:SS', '10-Mar-2024 14:05:06'],
    ['yyyyMMddHHmmss', '20240310140506'],
  ])('gives only hints for %j that print what it means', (format, expected) => {
    const time = parseTime('2024-03-10T14:05:06Z');
    const offered = failureOf(() => formatTime(time, format))
      .hint.slice("write '".length, -1)
      .split("' or '");
    for (const hinted of offered) expect(formatTime(time, hinted).toUpperCase()).toBe(expected.toUpperCase());
  });

  it.each(['"2024-06-03"', "'2024-06-03'", '\u201c3 Jun 2024\u201d', '\u00a02024-06-03\u200e'])(
    'reads %j',
    (text) => {
      expect(String(parseTime(text))).toBe('2024-06-03');
    },
  );

  it('points to the format for a month and a year that cannot be a day', () => {
    expect(failureOf(() => parseTime('Mar-99')).hint).toContain("'%b-%y'");
  });

  it('lets %p change only the hour of %I', () => {
    expect(String(parseTime('08:30 PM', { inputFormat: '%H:%M %p' }))).toBe('08:30:00');
    expect(String(parseTime('08:30 PM', { inputFormat: '%I:%M %p' }))).toBe('20:30:00');
  });
});

describe('a format reads back what it wrote', () => {
  it.each([
    ...[
      'iso',
      'date',
      'time',
      'text',
      'ctime',
      'gnu',
      'rfc2822',
      'http',
      'week',
      'ordinal',
      'julian',
      'filetime',
    ],
    ...[
      'unix',
      'unix-ms',
      'unix-us',
      'unix-ns',
      '%s%N',
      '%s%f',
      '%s%3N',
      '%s.%N',
      '%s %z',
      '%15s',
      '%_15s',
      '%N%s',
    ],
    ...[
      '%F %T.%-N%-z',
      '%F %T.%_6N %_z',
      '%F %T.%-3N %:::z',
      '%F %T %8z',
      '%F %T %-:z',
      '%F %T %::z %Z',
      '%F%n%T%t%Z',
    ],
    ...[
      '%Y%m%d%H%M%S%N',
      '%10A %010B %5d %6Y %4l %5p',
      '%c',
      '%D %r',
      '%C%y %j',
      '%G %V %u',
      '%Y %U %a',
      '%+6Y-%m-%d',
    ],
    ...['%12F', '%_12F %12T', '%^a %#b %e %Y %k', '"%F"', '[%F %T]', '%F\u00a0%R'],
    ...['dayjs:x', 'dayjs:XSSS', 'dayjs:LLLL', 'dayjs:YYYY-MM-DD HH:mm A ZZ', 'dayjs:YYYY-MM-DD kk:mm zzz'],
  ])('%j', (format) => {
    const zones = fc.constantFrom('Asia/Kathmandu', 'America/St_Johns', 'Europe/London', 'UTC');
    fc.assert(
      fc.property(secondsInYears(1972, 2060), between(0, 999_999), zones, (seconds, micros, fromZone) => {
        const text = formatTime(DateTime.fromUnixMicroseconds(seconds * 1e6 + micros, fromZone), format);
        const value = parseTime(text, { inputFormat: format, fromZone });
        expect(formatTime(convertTime(value, { fromZone, zone: fromZone }), format)).toBe(text);
        if (/%s.*%[Nf]|%N%s|-[nu]s/.test(format))
          expect(value.toUnixMicroseconds()).toBe(BigInt(seconds * 1e6 + micros));
      }),
      { numRuns: 25 },
    );
  });
});
