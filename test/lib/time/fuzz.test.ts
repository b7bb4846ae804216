import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BadFormatError, SundryError } from '../../../src/lib/errors/index.js';
import {
  DateTime,
  formatTime,
  getZone,
  parseDateTime,
  parsePeriod,
  parseTime,
  zoneFromTzif,
} from '../../../src/lib/time/index.js';
import { applyReader, readAnyForm } from '../../../src/lib/time/parse/any.js';
import { readCommonForm } from '../../../src/lib/time/parse/common.js';
import { needZoneFiles, ZONEINFO } from './support.js';

/** A sample with a few characters deleted, inserted or replaced. */
function mutated(samples, alphabet = [...'0123456789 -+:.,/TZWPdhm@[]()%\0é', '99999999999999999999']) {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...alphabet));
  return fc
    .noBias(fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 3 })))
    .map(([sample, edits]) =>
      edits.reduce((text, [place, length, insert]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + insert + text.slice(at + length);
      }, sample),
    );
}

/** Each input must pass `check` or be refused with one of our errors, and both must happen. */
function fuzz(inputs, check, { numRuns = 5000, refusal = SundryError } = {}) {
  const outcomes = new Set();
  fc.assert(
    fc.property(inputs, (input) => {
      let verify;
      try {
        verify = check(input);
      } catch (error) {
        if (!(error instanceof refusal)) throw error;
      }
      verify?.();
      outcomes.add(verify ? 'read' : 'refused');
    }),
    { numRuns },
  );
  expect(outcomes.size).toBe(2);
}

const options = { fromZone: 'Europe/Paris', now: parseDateTime('2024-03-13T10:00Z') };

describe('mutated input', () => {
  it('gives a time that reads back, or a refusal', () => {
    const samples = [
      '2024-03-10T12:00:00.5+01:00[+01:00]',
      '-9999-W01-1 00',
      '9999-365T23:59Z',
      '20240310T120000',
      'Sun, 10 Mar 2024 12:00:00 EST',
      '10/Mar/2024:12:00:00 +0100',
      'March 10th 3pm',
      '@1234567890.5',
      '3 days ago',
      'next friday 9:00',
      '12:30:00',
    ];
    fuzz(mutated(samples), (text) => {
      const value = parseTime(text, options);
      return () => expect(parseTime(value.toJSON()).toJSON()).toBe(value.toJSON());
    });
  });

  it('gives the same time on the quick path as on the general one', () => {
    const samples = [
      '2024-02-29T23:59:59',
      '0000-01-01 00:00:00.1234567Z',
      '9999-12-31T12:00:00,5-09:30',
      '2023-02-28',
      'Sun, 10 Mar 2024 12:00:00 GMT',
      '30/Apr/2024:12:00:00 +0100',
    ];
    let taken = 0;
    fc.assert(
      fc.property(mutated(samples), (text) => {
        const quick = readCommonForm(text);
        if (!quick) return;
        taken++;
        expect(quick.toJSON()).toBe(applyReader(readAnyForm, text, options).toJSON());
      }),
      { numRuns: 10_000 },
    );
    expect(taken).toBeGreaterThan(1000);
  });

  it('gives a duration that reads back, or a refusal', () => {
    fuzz(
      mutated(['1y2mo3w4d5h6m7.5s', '-P1Y2M3DT4H5M6.7S', '2 weeks, 1 day ago', '12:30:00.5', '-1d+2h']),
      (text) => {
        const period = parsePeriod(text);
        return () => expect(String(parsePeriod(String(period)))).toBe(String(period));
      },
    );
  });

  it('gives a format that writes and reads, or a refusal', () => {
    const formats = mutated(
      [
        '%F %T.%6N%:z',
        '%a %-d %^b %Y %_I %p %Z',
        '%s',
        '%G-%V-%u %U %j',
        'dayjs:LLLL SSS Z',
        'dayjs:[x] Do kk x',
      ],
      [...'%:-_^#9YsNzSXdMa[]( \\'],
    );
    fuzz(
      formats,
      (format) => {
        const text = formatTime(options.now, format);
        const value = parseTime(text, { ...options, inputFormat: format });
        return () => expect(text + value).not.toMatch(/NaN|undefined/);
      },
      { numRuns: 1500 },
    );
  });

  const checkZone = (zone) => () => {
    for (const seconds of [-3e11, -1e9, 0, 1e9, 2e11]) {
      const time = DateTime.fromUnix(seconds, zone);
      expect(time.toUnix()).toBe(seconds);
      expect(String(time.add({ months: 6 }))).toMatch(/^-?\d{4}-\d\d-\d\dT[\d:]{8}[+-][\d:]+$/);
    }
  };

  it('gives a POSIX zone that works, or a refusal', () => {
    const samples = [
      'CET-1CEST,M3.5.0,M10.5.0/3',
      '<-02>2<-01>,M3.5.0/-1,M10.5.0/0',
      'AAA3:30BBB2,J60/25,300',
    ];
    fuzz(mutated(samples, [...'0123456789-+:.,/JM<>']), (text) => checkZone(getZone(text)), { numRuns: 500 });
  });

  it('gives a TZif zone that works, or a format error', (context) => {
    needZoneFiles(context);
    const files = ['Asia/Tokyo', 'Europe/Dublin', 'Etc/GMT+5'].map((name) =>
      readFileSync(`${ZONEINFO}/${name}`, 'latin1'),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    const damaged = fc
      .noBias(fc.tuple(fc.constantFrom(...files), edits, fc.option(fc.nat(), { freq: 2 })))
      .map(([file, changes, end]) => {
        const bytes = Buffer.from(file, 'latin1');
        for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
        return end === null ? bytes : bytes.subarray(0, end % bytes.length);
      });
    fuzz(damaged, (bytes) => checkZone(zoneFromTzif('Fuzz', bytes)), { refusal: BadFormatError });
  });
});
