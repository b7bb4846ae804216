import { text as readAll } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  DateTime,
  formatTime,
  mergeLogs,
  parseDateTime,
  parseTime,
  rewriteTimestamps,
} from '../../../src/lib/time/index.js';
import { between } from './support.js';

const usual = { now: parseDateTime('2024-03-13T10:00Z'), fromZone: 'UTC' };
const toSource = (log) => [Buffer.from(Array.isArray(log) ? log.join('\n') : log)];

async function rewrite(log, options) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const text = await readAll(
    rewriteTimestamps(toSource(log), { ...usual, zone: 'UTC', onWarning, ...options }),
  );
  return { lines: text.split('\n'), warnings };
}

/** `order` is the last word of each line of the result. */
async function merge(logs, options) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const text = await readAll(mergeLogs(logs.map(toSource), { ...usual, onWarning, ...options }));
  return { text, order: text.match(/\S+$/gm)?.join(' '), warnings };
}

describe('the place of a timestamp', () => {
  const other = ['2024-06-03 10:00:01 b1', '2024-06-03 10:00:03 b3'];

  it.each([
    ['at the start', (time) => time, ['  expires 2031-01-01 00:00:00 x', 'expires 2031-01-01 00:00:00 x']],
    ['after a level', (time) => `\x1b[32mINFO\x1b[0m [${time}]`, ['valid to 2024-06-03 10:30:00 x']],
    ['in brackets', (time) => `10.0.0.1 - - [${time}]`, ['seen 2031-01-01 00:00:00 x']],
    [
      'under a key',
      (time) => `{"expires":"2031-01-01 00:00:00","time":"${time}"}`,
      ['  "time": "2031-01-01 00:00:00" x'],
    ],
    ['after words', (time) => `web_1 | ${time}`, ['web_1 | it expires 2031-01-01 00:00:00 x']],
  ])('is learnt %s, so that other dates do not stall the log', async (_, stamp, strays) => {
    const log = [`${stamp('2024-06-03 10:00:00')} a0`, ...strays, `${stamp('2024-06-03 10:00:02')} a2`];
    expect(await merge([log, other])).toMatchObject({
      order: `a0 ${'x '.repeat(strays.length)}b1 a2 b3`,
      warnings: [],
    });
  });

  it('is learnt in one form, and a line that starts with another is reported', async () => {
    const log = ['2024-06-03 10:00:00 a0', 'Jan  1 00:00:00 2031 GMT x', '2024-06-03 10:00:02 a2'];
    expect(await merge([log, other])).toMatchObject({
      order: 'a0 x b1 a2 b3',
      warnings: [expect.stringMatching(/^line 2 of log 1 has what looks like a timestamp/)],
    });
  });

  it('is not taken from a banner', async () => {
    const log = ['Licence ends 2031-01-01 00:00 x', '2024-06-03 10:00:02 a2'];
    expect((await merge([other, log])).order).toBe('x b1 a2 b3');
  });

  it('may be shared by two programs with their own forms', async () => {
    const log = ['2024-06-03 10:00:00 a0', '[03/Jun/2024:10:00:02 +0000] a2', '2024-06-03 10:00:04 a4'];
    expect((await merge([log, other])).order).toBe('a0 b1 a2 b3 a4');
  });

  it('is learnt anew when a log changes for good', async () => {
    const lines = (count, line) => Array.from({ length: count }, () => line);
    const log = [
      ...lines(250, '2024-06-03 10:00:00 a0'),
      ...lines(120, 'ts=2024-06-03T10:00:00Z a0'),
      'ts=2024-06-03T10:00:02Z a2',
    ];
    expect((await merge([log, other])).order).toMatch(/a0 b1 a2 b3$/);
  });
});

describe('a log without years', () => {
  const yearsOf = async (dates, options) =>
    (
      await rewrite(
        dates.map((date) => `${date} 10:00:00`),
        { format: '%Y', ...options },
      )
    ).lines.join(' ');

  it('keeps one year, even past today', async () => {
    expect(await yearsOf(['Mar 12', 'Mar 20', 'Nov  1'])).toBe('2024 2024 2024');
  });

  it('steps over New Year, and back for a line that is late', async () => {
    expect(await yearsOf(['Dec 31', 'Jan  1', 'Dec 31', 'Jan  1', 'Oct  1', 'Feb  1'], { year: 2019 })).toBe(
      '2019 2020 2019 2020 2020 2021',
    );
  });

  it('is not led astray by a date in a message', async () => {
    const log = ['Nov 30 10:00:00 due Jan  5 10:00:00', 'Dec  1 10:00:00'];
    expect((await rewrite(log, { format: '%Y', year: 2019 })).lines).toEqual(['2019 due 2020', '2019']);
  });

  it('asks for its year when a day does not fit the guess', async () => {
    const now = parseDateTime('2026-06-01T00:00Z');
    await expect(rewrite(['Feb 28 10:00:00', 'Feb 29 10:00:00'], { now })).rejects.toMatchObject({
      hint: expect.stringContaining('give the year'),
    });
  });

  it('follows another that starts before New Year', async () => {
    const { order, warnings } = await merge([['Jan  2 10:00:00 b'], ['Dec 30 10:00:00 a']], { year: 2019 });
    expect([order, warnings]).toEqual(['a b', [expect.stringMatching(/^log 1 .* start in 2020/)]]);
  });

  it('is said to be guessed when it misses the others by a year', async () => {
    const { warnings } = await merge([['Feb  2 10:00:00 b'], ['2021-02-02 10:00:01 a']]);
    expect(warnings).toEqual([expect.stringMatching(/^log 1 has no years and was taken to start in 2024/)]);
  });
});

describe('a repeated hour', () => {
  const clocks = [
    '00:59:00',
    '01:30:01',
    '01:30:00',
    '01:59:59',
    '01:00:00',
    '01:59:58',
    '01:45:00',
    '02:00:00',
  ];
  const inUtc = '04:59:00 05:30:01 05:30:00 05:59:59 06:00:00 05:59:58 06:45:00 07:00:00';
  const options = { fromZone: 'America/New_York', format: '%T' };

  it.each(['', ' America/New_York'])('is passed in order, with %j after the time', async (zone) => {
    const { lines } = await rewrite(
      clocks.map((clock) => `2024-11-03 ${clock}${zone}`),
      options,
    );
    expect(lines.join(' ')).toBe(inUtc);
  });

  it('is left to disambiguate when that is given', async () => {
    const { lines } = await rewrite(['2024-11-03 01:50', '2024-11-03 01:10'], {
      ...options,
      disambiguate: 'compatible',
    });
    expect(lines).toEqual(['05:50:00', '05:10:00']);
  });

  it('is merged in order', async () => {
    const logs = [
      ['2024-11-03 01:50 a', '2024-11-03 01:10 c'],
      ['2024-11-03T06:00Z b', '2024-11-03T06:20Z d'],
    ];
    expect(await merge(logs, options)).toMatchObject({ order: 'a b c d', warnings: [] });
  });
});

describe('mergeLogs', () => {
  it.each([
    [
      ['2024-06-03T10:00:00.000000900Z b'],
      ['2024-06-03T10:00:00.0000001Z a', '2024-06-03T10:00:00.000000901Z c'],
    ],
    [['2016-12-31T23:59:60.5Z b'], ['2016-12-31T23:59:60.1Z a', '2017-01-01T00:00:00Z c']],
  ])('orders by the digits that a time does not keep', async (...logs) => {
    expect((await merge(logs)).order).toBe('a b c');
  });

  it('orders counts of nanoseconds', async () => {
    const logs = [['1717445462123456900 b'], ['1717445462123456100 a']];
    expect((await merge(logs, { inputFormat: 'unix-ns' })).order).toBe('a b');
  });

  it('says once a log that it runs backwards, or has a timestamp that cannot be read', async () => {
    const log = ['10:03', '10:02', '10:01', '25:00', '26:00'].map((clock) => `2024-06-03 ${clock} x`);
    expect((await merge([log, 'text'], { names: ['A', 'B'] })).warnings).toEqual([
      expect.stringMatching(/^B has no timestamp/),
      expect.stringMatching(/^A runs backwards at line 2/),
      expect.stringMatching(/^in line 4 of A, .*hour/),
    ]);
  });

  it('keeps whole entries within its bounds, and labels each line', async () => {
    const log = ['banner', ...[1, 2, 3, 4].flatMap((hour) => [`2024-06-03 0${hour}:00 é`, ` trace${hour}`])];
    const [since, until] = [parseTime('2024-06-03T02:00'), parseTime('2024-06-03T04:00+01:00')];
    expect((await merge([log], { since, until, labels: ['a: '] })).text).toBe(
      log
        .slice(3, 7)
        .map((line) => `a: ${line}\n`)
        .join(''),
    );
    await expect(merge([log], { since: until, until: since })).rejects.toThrow('range is empty');
  });

  it('takes CR as the end of a line only in a log without LF', async () => {
    const [one, two, three] = [1, 2, 3].map((hour) => `2024-06-03 0${hour}:00 x`);
    expect((await merge([`${one}\r${three}\r`, two])).text).toBe(`${one}\n${two}\n${three}\n`);
    expect((await merge([`${one}\r${three}\n`, two])).text).toBe(`${one}\r${three}\n${two}\n`);
  });
});

describe('rewriteTimestamps', () => {
  it('learns the order of day and month from a later line, and guesses none', async () => {
    const [unclear, clear] = ['6/3/2024 8:11:02 PM', '6/13/2024 8:11:02 AM'];
    expect((await rewrite([unclear, clear, ''], { format: '%F %R' })).lines.slice(0, 2)).toEqual([
      '2024-06-03 20:11',
      '2024-06-13 08:11',
    ]);
    expect(await rewrite([unclear, unclear])).toEqual({
      lines: [unclear, unclear],
      warnings: [expect.stringContaining("'%d/%m/%Y %I:%M:%S %p' or")],
    });
  });

  it('says that it found nothing, unless there was no text', async () => {
    expect((await rewrite('a\nb')).warnings).toEqual([expect.stringContaining('no timestamp')]);
    expect((await rewrite('')).warnings).toEqual([]);
  });

  it('gives for each line of a log what it gives for that line alone', async () => {
    const forms = [
      '%FT%TZ',
      '%F %T',
      '%F %T,%3N',
      '%F %T.%-6N %z',
      '%b %e %T',
      '%c',
      '%F %r %Z',
      '%F %-H:%M:%S',
      '%d/%b/%Y:%T %z',
      '%T UTC %b %-d',
      '%F %T Europe/Paris',
    ];
    const rests = [
      ' INFO x',
      ' host x',
      ' pm2 x',
      ' server',
      ' 200 x',
      ' - INFO x',
      ' [12] x',
      '] x',
      ': x',
      '',
      '5',
      '.5 x',
      ',123 x',
      ':123 x',
      ' PM',
      ' pm x',
      ' utc x',
      ' UTC',
      ' +08',
      ' of 2024',
      ' [utc]',
      ' (PDT)',
      ' Asia/Tokyo',
      ' x 2020-01-01 10:00',
    ];
    const line = fc.tuple(between(0, 3000), fc.noBias(fc.constantFrom(...rests)));
    const options = { fromZone: 'America/New_York', year: 2024, disambiguate: 'earlier', onError: () => {} };
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...forms),
        fc.constantFrom('', '[', 'a b '),
        fc.constantFrom(1_717_400_000, 1_711_840_000),
        fc.array(line, { minLength: 20, maxLength: 20 }),
        async (form, prefix, start, steps) => {
          let time = DateTime.fromUnix(start + 0.25, options.fromZone);
          // Alone, `,250` at the end of a line is a cell of CSV. A log has taught that it is a fraction.
          const end = form.endsWith(',%3N') ? ' ' : '';
          const log = steps.map(
            ([seconds, rest]) => prefix + formatTime((time = time.add({ seconds })), form) + (rest || end),
          );
          const alone = await Promise.all(log.map(async (text) => (await rewrite(text, options)).lines[0]));
          expect((await rewrite(log, options)).lines).toEqual(alone);
        },
      ),
      { numRuns: 60 },
    );
  });
});
