import { gzipSync } from 'node:zlib';
import { afterEach, test, vi } from 'vitest';
import { tempDir } from '../../../support/files.js';
import { exerciseGroup } from '../support.js';

const INVALID = /^InvalidTimeError/;
const AT = "Time t = '2024-02-29T13:45:30.250';";

afterEach(() => void vi.useRealTimers());

test('time routines, with their rounding and ranges', () => {
  vi.setSystemTime('2024-05-06T07:08:09Z');
  return exerciseGroup(
    'Time',
    [
      [`GetHour(Now(True)) | Now() = '2024-05-06T07:08:09Z'`, '7 True'],
      ['MakeDate(1, 1, 1) | MakeDate(9999, 12, 31) | MakeTofD(1, 2)', '0001-01-01 9999-12-31 01:02:00'],
      [
        'MakeTime(t, MakeTofD(23, 59, 59, 999)) | MakeTime(t)',
        '2024-02-29T23:59:59.999000 2024-02-29T00:00:00',
      ],
      ['GetDate(t) | GetTofD(t) | HasDate(t) | HasDate(GetTofD(t))', '2024-02-29 13:45:30.250000 True False'],
      ['GetYear(t) | GetMonth(t) | GetDay(t) | GetWeek(t) | GetDayOfYear(t)', '2024 2 29 9 60'],
      [`GetWeekday('2024-01-01') | GetWeekday('2024-01-07')`, '1 7'],
      ['GetHour(t) | GetMinute(t) | GetSecond(t) | GetMilli(t) | GetHour(GetDate(t))', '13 45 30 250 0'],
      [`AddDays('2024-02-28', 1.5) | AddDays('2024-02-28', -1.4)`, '2024-03-01 2024-02-27'],
      [`AddHours('2023-12-31T23:00', 1.5) | AddHours('23:00', 2)`, '2024-01-01T01:00:00 01:00:00'],
      [
        `AddMinutes('12:00', -1.5) | AddSeconds('12:00', 1.5) | AddMillis('12:00', 999.5)`,
        '11:58:00 12:00:02 12:00:01',
      ],
      [`AddMonths('2024-01-31', 1) | AddDuration('2024-01-01', "1mo2d")`, '2024-02-29 2024-02-03'],
      [`DiffDays('2024-02-28', t) | DiffDays(t, '2024-02-28') | DiffHours(GetDate(t), t)`, '2 -2 14'],
      [
        `DiffMinutes('12:00', '12:01:29') | DiffSeconds('12:00', '12:01') | DiffMillis('12:00', '11:59')`,
        '1 60 -60000',
      ],
      ['TruncateTime(t, "month")', '2024-02-01T00:00:00'],
      ['TruncateTime(t, "15m", "ceil") | ParseDuration("1 day, 0:00:01")', '2024-02-29T14:00:00 86401'],
      ['AddDuration(GetDate(t), "2bd")', '2024-03-04'],
      ...['0, 1, 1', '10000, 1, 1', '2024, 13, 1', '2023, 2, 29'].map((values) => [
        `MakeDate(${values})`,
        INVALID,
      ]),
      ...['24, 0', '0, 60', '0, 0, 60', '0, 0, 0, 1000'].map((values) => [`MakeTofD(${values})`, INVALID]),
      [`AddDays('9999-12-31', 1)`, /^TimeOverflowError/],
      [`Try Output GetYear('12:00'); Catch IllegalArgumentError Output "no date"; EndTry;`, 'no date'],
    ],
    AT,
  );
});

test('zones and formats', () =>
  exerciseGroup(
    'Zones and formats',
    [
      ['ToZone(noon, "Asia/Tokyo") | GetZone(noon)', '2024-03-10T02:00:00+09:00 America/New_York'],
      ['AddDays(noon, 1) | AddHours(noon, 24)', '2024-03-10T12:00:00-04:00 2024-03-10T13:00:00-04:00'],
      ['WithZone(noon, "") | FormatTime(noon, "%d.%m. %Z")', '2024-03-09T12:00:00 09.03. EST'],
      ['ParseTime("03/04/2024", "%d/%m/%Y") | ToUnix(FromUnix(1.5, "UTC"))', '2024-04-03 1.5'],
      ['ToZone(noon, "Mars/Olympus")', /^UnknownZoneError/],
    ],
    `Time noon = WithZone('2024-03-09T12:00', "America/New_York");`,
  ));

test('business days', () =>
  exerciseGroup(
    'Business days',
    [
      ['AddBusinessDays(eve, 1) | AddBusinessDays(eve, 2, off, "fri,sat")', '2024-12-25 2024-12-29'],
      [`DiffBusinessDays(eve, '2024-12-31', off) | IsBusinessDay('2024-12-25', off)`, '4 False'],
      [`Length(ListBusinessDays(eve, '2024-12-31', off, "none"))`, '7'],
      ['AddBusinessDays(eve, 0.5)', INVALID],
    ],
    `Time eve = '2024-12-24'; Time[] off = ReadHolidays("${tempDir({ off: '2024-12-25 Christmas' })}/off");`,
  ));

test('logs', () => {
  const dir = tempDir({ a: 'Jun  3 10:00:00 a\nJun  3 12:00:00 a\n', b: gzipSync('2020-06-03T11:00Z b\n') });
  return exerciseGroup(
    'Logs',
    [
      [
        'ConvertTimestamps("at Jun  3 10:00:00.", "+02:00", "%F %R", "UTC", "", 2020)',
        'at 2020-06-03 12:00.',
      ],
      [
        'MergeLogs([a, b], out, "2020-06-03T11:00", "", True, "UTC", "", 2020); Output Trim(ReadText(out));',
        `${dir}/b: 2020-06-03T11:00Z b\n${dir}/a: Jun  3 12:00:00 a`,
      ],
      ['MergeLogs([a, b], a);', /also an input/],
    ],
    ['a', 'b', 'out'].map((name) => `Text ${name} = "${dir}/${name}";`).join(' '),
  );
});

test('waiting and stopwatches', () =>
  exerciseGroup(
    'Waiting and stopwatches',
    [
      ['Sleep(0.01); Output Elapsed(w) >= 0.01;', 'True'],
      ['Time due = AddMillis(Now(), 10); SleepUntil(due); Output Now() >= due;', 'True'],
      [
        'Stop(w); Number s = Elapsed(w); Sleep(0.002); Output Elapsed(w) = s; Start(w); Sleep(0.002); Output Elapsed(w) > s;',
        'True\nTrue',
      ],
      [
        'Sleep(0.002); Stopwatch later = StartStopwatch(); Restart(w); Output Elapsed(w) <= Elapsed(later);',
        'True',
      ],
      ['Sleep(-1);', /^IllegalArgumentError/],
    ],
    'Stopwatch w = StartStopwatch();',
  ));
