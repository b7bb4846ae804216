import { describe, expect, it } from 'vitest';
import { sundry } from '../../support/process.js';

/** Splits at spaces, except within quotes. */
const time = (line, options) =>
  sundry(['time', ...(line.match(/'[^']*'|\S+/g) ?? []).map((word) => word.replaceAll("'", ''))], options);

describe('sundry time', () => {
  it.concurrent.for([
    ['add 2024-01-31 1mo', '2024-02-29'],
    ['add 2020-10-24T00:00 2d --from-zone Europe/London', '2020-10-26T00:00:00+00:00'],
    ['add 2024-03-09T17:00Z 1d -z America/New_York', '2024-03-10T12:00:00-04:00'],
    ['add 2024-03-01 -3d', '2024-02-27'],
    ['convert 2000-1-1 --from-zone UTC -z CET -f text', '2000-01-01 01:00:00 UTC+1'],
    ['convert 2005-01-01 -f week', '2004-W53-6'],
    [
      'convert 0099-01-02 -0044-03-15 2000-01-01T00:00:00.5',
      '0099-01-02\n-0044-03-15\n2000-01-01T00:00:00.500000',
    ],
    ['convert @1234567890.123999 -f %s%3N', '1234567890123'],
    ['convert 2024-01-01T00:00 -z -08:00', '2023-12-31T07:00:00-08:00'],
    [
      'convert 2024-01-01T00:00 2024-01-01T00:00+01:00 -u',
      '2024-01-01T00:00:00+00:00\n2023-12-31T23:00:00+00:00',
    ],
    ['convert 2024-01-01T00:00 -u -z +01:00', '2024-01-01T01:00:00+01:00'],
    ['convert 2024-01-01T00:00+01:00 --from-zone UTC', '2024-01-01T00:00:00+01:00'],
    ['convert 1970-01-01 -f unix', '-32400'],
    [
      'convert 2024-11-03T01:30 --from-zone America/New_York --disambiguate later',
      '2024-11-03T01:30:00-05:00',
    ],
    ["convert 03/04/2024 -i %d/%m/%Y -f 'dayjs:D MMMM' --locale fr", '3 avril'],
    [
      'convert @0 -f date --json',
      '{"time":"1970-01-01","iso":"1970-01-01T09:00:00+09:00","kind":"datetime","zone":"Asia/Tokyo","unix":0}',
    ],
    ['diff 2024-01-01T00:00 2024-01-02T12:00 --unit days', '2'],
    ['diff 2024-01-02T12:00 2024-01-01T00:00 --unit d --round none', '-1.5'],
    ['diff 2024-01-01T00:00 2024-01-01T00:00:00.000001 --unit s --round none', '0.000001'],
    ['diff 0001-01-01 9999-12-31T23:59:59.999999 --unit us', '315537897599999999'],
    ['diff 2024-01-01 2025-03-02T12:00:01.5', '426d12h1.5s'],
    ['diff 2024-01-01 2025-03-02 --largest year --json', '{"duration":"1y2mo1d","seconds":36806400}'],
    ['diff 2024-01-01T09:00 2024-01-01T00:00Z --unit hours --json', '{"value":0,"unit":"hour"}'],
    ['diff 2001-01-01T09:00 17:30 -u', '8h30m'],
    ["diff '3 days ago' now", '3d'],
    ['trunc 2024-03-13T20:00Z day -z local', '2024-03-14T00:00:00+09:00'],
    ['trunc 12:38 15m --round nearest', '12:45:00'],
    ['add 13.06.2024 -1bd --weekend wed', '2024-06-11'],
    ['diff 2024-06-07 2024-06-10 --unit business-days --json', '{"value":1,"unit":"business-day"}'],
    ['set 2024-01-31 --year -44 --month 3 --day 15', '-0044-03-15'],
    ['set 2024-01-31 --hour 9 --microsecond 5', '2024-01-31T09:00:00.000005'],
    ['info 2024-12-30 --field iso-year', '2025'],
    ['info 2024-12-30 --field dayOfYear --json', '{"dayOfYear":365}'],
    ['compare 2024-03-10T12:00+01:00 2024-03-10T11:00Z', '0'],
    ['compare 10.03.2024 today -i %d.%m.%Y', '-1'],
    ['compare 2024-03-10 now --json', '{"order":-1}'],
    ['seq 2024-01-31 2024-03-31 --step 1mo', '2024-01-31\n2024-02-29\n2024-03-31'],
    ['random 2024-01-01 2024-12-31 --count 2 --seed 7', '2024-06-08\n2024-04-30'],
  ])('%s', async ([line, expected], { expect }) => {
    expect(await time(line, { env: { TZ: 'Asia/Tokyo' } })).toMatchObject({
      status: 0,
      stdout: `${expected}\n`,
      stderr: '',
    });
  });

  it.concurrent.for([
    ['convert 03/04/2024', /ambiguous\nhint: .*%d\/%m\/%Y/],
    ['convert 2024-02-30', /February 2024 has only 29 days/],
    ['convert now -z Europe/Pariss', /--zone: unknown time zone.*\nhint: did you mean 'Europe\/Paris'/],
    ['convert -f isso', /unknown format 'isso'\nhint: did you mean 'iso'/],
    ['convert -i %Q', /--input-format: unknown conversion/],
    ['convert --in-text app.log', /reads stdin/],
    ['convert --in-text -f nothing', /unknown format/],
    ['convert 2024-03-10T02:30 --from-zone America/New_York --disambiguate reject', /does not exist/],
    ['add 9999-12-31 1d', /outside the years/],
    ['add now 1d --weekend sun', /--weekend is only for business days/],
    ['now -d yesterday', /use 'sundry date'/],
    ['sleep 1m 30s', /use 'sundry sleep'/],
    ['add now 5', /has no unit/],
    ['diff now now --round floor', /--unit/],
    ['trunc now hours2', /unknown unit.*\nhint: did you mean 'hour'/],
    ['set 2024-01-31', /no field to set/],
    ['set 2024-01-31 --month 2', /only 29 days/],
    ['info now --field yaer', /did you mean 'year'/],
    ['seq 2024-01-01 2024-01-02 --step 0s', /step is zero/],
    ['random 2024-01-02 2024-01-01', /range is empty/],
    ['sleep', /either a DURATION or --until/],
    ['sleep 1mo', /no fixed length/],
  ])('refuses %s', async ([line, message], { expect }) => {
    expect(await time(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });

  it.each(['', 'now', '-z Asia/Kolkata'])('prints the current time for %j', async (line) => {
    const before = Date.now();
    const { stdout } = await time(line, { env: { TZ: '+05:30' } });
    expect(stdout).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{6})?\+05:30\n$/);
    expect(Date.parse(stdout.trim())).toSatisfy((printed) => printed >= before && printed <= Date.now());
  });

  it('lists the same fields as text and as JSON', async () => {
    const [text, json] = await Promise.all([
      time('info 2024-07-01T12:00[America/New_York]'),
      time('info 2024-07-01T12:00[America/New_York] --json'),
    ]);
    const record = JSON.parse(json.stdout);
    expect(record).toMatchObject({
      weekday: 1,
      ordinal: 739_068,
      abbreviation: 'EDT',
      offset: '-04:00',
      dst: true,
      filetime: '133643232000000000',
    });
    expect(
      text.stdout
        .trim()
        .split('\n')
        .map((line) => line.split(/ +/)[1]),
    ).toEqual(Object.values(record).map(String));
  });

  it('minds an unknown TZ only when it needs the local zone', async () => {
    const env = { TZ: 'Nowhere/Land' };
    expect((await time('add 2024-01-01 1d', { env })).stdout).toBe('2024-01-02\n');
    expect(await time('now', { env })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in the variable TZ'),
    });
  });

  it('works without zone files', async () => {
    const { stdout } = await time('convert 2024-07-01T12:00 -z america/new_york -f %R%Z', {
      env: { TZ: 'Europe/Paris', TZDIR: '/nonexistent' },
    });
    expect(stdout).toBe('06:00EDT\n');
  });
});
