import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatTime, InvalidTimeError, parseDateTime, parseTime } from '../../../src/lib/time/index.js';
import { need } from '../../support/peers.js';
import { run } from '../../support/process.js';
import { needZoneFiles } from './support.js';

const DATES = [
  ...[
    '2024-01-31',
    '2024-03-09',
    '2024-03-10',
    '2024-10-27',
    '2024-11-03',
    '24-3-5',
    '2024-02-30',
    '1/31/2024',
  ],
  ...[
    '2024/3/4',
    '20240310',
    '10 Mar 2024',
    'March 10, 2023',
    '10-Mar-2024',
    'Mar-10-2024',
    '2024-03-10T12:00:00.5Z',
  ],
];
const ITEMS = [
  ...[
    '12',
    '930',
    '12:00',
    '02:30',
    '01:30',
    '23:59:59.25',
    '24:00',
    '3pm',
    '12 am',
    '3:05 p.m.',
    'noon',
    ',',
    '-',
  ],
  ...['UTC', 'Z', 'EST', 'CEST', 'PST', 'UTC+2', 'GMT-5:30', '+0100', '-05:00', '+1', 'T', 'A', '(a (b))'],
  ...[
    'monday',
    'Fri,',
    'next friday',
    '1 day',
    '+1 day',
    '-2 weeks',
    '+ 1 month',
    '6 months',
    'last year',
    'month',
  ],
  ...['fortnight', '3 hours', '-90 min', '1.5 sec', '-1.5 seconds', 'ago', 'hence', 'yesterday', 'today'],
];

/** Each line is run by a `date` of its own, since the C library's choice in a repeated hour depends on its last call. */
const EACH_LINE = 'while IFS= read -r line; do date -d "$line" +%s.%6N 2> /dev/null || echo refused; done';

it.concurrent.for(['America/New_York', 'Europe/Berlin'])(
  "reads GNU's items as date does in %s",
  async (TZ, context) => {
    need(context, (await run('date', ['--version'])).stdout.includes('GNU coreutils'), 'GNU date');
    needZoneFiles(context);
    const items = fc.array(fc.constantFrom(...ITEMS), { maxLength: 3 });
    const lines = fc
      .sample(fc.noBias(fc.tuple(fc.constantFrom(...DATES), items)), 250)
      .map((parts) => parts.flat().join(' '));
    const { stdout } = await run('sh', ['-c', EACH_LINE], { input: `${lines.join('\n')}\n`, env: { TZ } });
    const theirs = stdout.trim().split('\n');
    const read = (line) => {
      try {
        return formatTime(parseTime(line, { inputFormat: 'gnu', fromZone: TZ }), '%s.%f');
      } catch (error) {
        if (error instanceof InvalidTimeError) return 'refused';
        throw error;
      }
    };
    context
      .expect(lines.map((line) => [line, read(line)]))
      .toEqual(lines.map((line, index) => [line, theirs[index]]));
    context.expect(theirs.filter((answer) => answer !== 'refused').length).toBeGreaterThan(100);
  },
);

it.each([
  ['', '2024-03-13T00:00:00'],
  ['today', '2024-03-13T10:20:30'],
  ['yesterday', '2024-03-12T10:20:30'],
  ['now + 1 hour', '2024-03-13T11:20:30'],
  ['1 month 2 days ago', '2024-04-11T10:20:30'],
  ['2 months hence', '2024-05-13T10:20:30'],
  ['wednesday', '2024-03-13T00:00:00'],
  ['next wed', '2024-03-20T00:00:00'],
  ['last monday 9am', '2024-03-11T09:00:00'],
  ['third fri', '2024-03-29T00:00:00'],
  ['tomorrow 0900', '2024-03-14T09:00:00'],
  ['Dec 25', '2024-12-25T00:00:00'],
])('counts %j from now', (text, expected) => {
  const now = parseDateTime('2024-03-13T10:20:30Z');
  expect(String(parseTime(text, { inputFormat: 'gnu', fromZone: 'UTC', now }))).toBe(`${expected}+00:00`);
});
