import { cpSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { BadFormatError, LimitError } from '../../../src/lib/errors/index.js';
import {
  AmbiguousTimeError,
  DateTime,
  defineZone,
  fixedZone,
  getZone,
  localZone,
  parseDateTime,
  TimeZone,
  UnknownZoneError,
  zoneFromTzif,
} from '../../../src/lib/time/index.js';
import { findIntlZone } from '../../../src/lib/time/zones/intl.js';
import { tempDir } from '../../support/files.js';
import { changesOf, failureOf, needZoneFiles, ZONEINFO, ZONES } from './support.js';

afterEach(() => void vi.unstubAllEnvs());

const stateOf = (zone, text) => zone.stateAt(parseDateTime(text).toUnix());

describe('getZone', () => {
  it.each([
    ['america/new_york', 'America/New_York', -5],
    ['utc', 'UTC', 0],
    ['Z', 'UTC', 0],
    ['+05:30', '+05:30', 5.5],
    ['-0800', '-08:00', -8],
    ['+9', '+09:00', 9],
    ['UTC+1', '+01:00', 1],
    ['Etc/GMT+1', 'Etc/GMT+1', -1],
    ['JST-9', 'JST-9', 9],
    ['<+0330>-3:30', '<+0330>-3:30', 3.5],
  ])('finds %s', (name, id, hours) => {
    expect([getZone(name).id, getZone(name).stateAt(0).offset]).toEqual([id, hours * 3600]);
  });

  it.each([
    ['Europe/Pariss', 'Europe/Paris'],
    ['new york', 'America/New_York'],
    ['Europe/Tokyo', 'Asia/Tokyo'],
    ['PST', 'America/Los_Angeles'],
    ['BST', 'Europe/London'],
    ['Kolkata', 'Asia/Kolkata'],
    ['', 'IANA'],
    ['zone.tab', 'IANA'],
    ['Europe', 'Europe/'],
    ['../zoneinfo/UTC', 'UTC'],
    ['+24:00', 'IANA'],
    ['AAA1BBB,M13.1.0,M1.1.0', 'IANA'],
    ['__proto__', 'IANA'],
  ])('refuses %j with a suggestion', (name, hint) => {
    const error = failureOf(() => getZone(name));
    expect(error).toBeInstanceOf(UnknownZoneError);
    expect(error.hint).toContain(hint);
  });

  it('works out the amount of daylight saving', (context) => {
    needZoneFiles(context);
    expect(stateOf(getZone('Australia/Lord_Howe'), '2020-01-01T00:00Z')).toEqual({
      offset: 39_600,
      dst: 1800,
      abbreviation: '+11',
    });
    expect(stateOf(getZone('Europe/London'), '1941-06-01T00:00Z')).toEqual({
      offset: 7200,
      dst: 7200,
      abbreviation: 'BDST',
    });
    expect(stateOf(getZone('Pacific/Apia'), '2012-01-15T00:00Z').dst).toBe(3600);
    expect(stateOf(getZone('Europe/Paris'), '9999-07-01T00:00Z')).toEqual({
      offset: 7200,
      dst: 3600,
      abbreviation: 'CEST',
    });
  });

  it('looks in TZDIR, and refuses a file there that is damaged or too large', (context) => {
    needZoneFiles(context);
    const dir = tempDir({ 'Test/Short': 'TZif2', 'Test/Huge': Buffer.alloc(2 ** 20 + 1) });
    cpSync(`${ZONEINFO}/Asia/Tokyo`, `${dir}/Test/Good`, { dereference: true });
    vi.stubEnv('TZDIR', dir);
    expect(getZone('test/good').stateAt(0).abbreviation).toBe('JST');
    expect(() => getZone('Test/Short')).toThrow(BadFormatError);
    expect(() => getZone('Test/Huge')).toThrow(LimitError);
  });
});

describe('localZone', () => {
  it.each([
    ['Asia/Tokyo', 9],
    [':Asia/Tokyo', 9],
    ['', 0],
    ['UTC+1', -1],
    ['+02:00', 2],
    ['EST5EDT,M3.2.0,M11.1.0', -5],
  ])('follows TZ=%j', (setting, hours) => {
    vi.stubEnv('TZ', setting);
    expect(getZone('local').stateAt(0).offset).toBe(hours * 3600);
  });

  it('reads a file that TZ names', (context) => {
    needZoneFiles(context);
    vi.stubEnv('TZ', `:${ZONEINFO}/Asia/Tokyo`);
    expect(localZone().id).toBe('Asia/Tokyo');
  });

  it('does not take an unknown zone for UTC', () => {
    vi.stubEnv('TZ', 'Europe/Atlantis');
    expect(localZone).toThrow("unknown time zone 'Europe/Atlantis' in the variable TZ");
  });
});

describe('a zone from Intl', () => {
  it.for(ZONES)('has the offsets of the file for %s', (name, context) => {
    needZoneFiles(context);
    const [file, intl] = [getZone(name), findIntlZone(name.toLowerCase())];
    const instants = [0, ...changesOf(file, 2005, 2018)].flatMap((change) => [change - 1, change]);
    expect(instants.map((at) => intl.stateAt(at).offset)).toEqual(
      instants.map((at) => file.stateAt(at).offset),
    );
  });

  it('has abbreviations and daylight saving, to the ends of the calendar', () => {
    expect(stateOf(findIntlZone('America/New_York'), '2024-07-01T00:00Z')).toEqual({
      offset: -14_400,
      dst: 3600,
      abbreviation: 'EDT',
    });
    expect(stateOf(findIntlZone('Australia/Sydney'), '9999-01-01T00:00Z')).toEqual({
      offset: 39_600,
      dst: 3600,
      abbreviation: '+11',
    });
    expect(stateOf(findIntlZone('America/New_York'), '-9999-01-02T00:00Z').offset).toBe(-17_762);
  });
});

describe('a zone of your own', () => {
  const rule = (seconds) =>
    seconds < 86_400 ? { offset: 0 } : { offset: 3600, dst: 3600, abbreviation: 'SST' };

  it('takes part in arithmetic', () => {
    const later = DateTime.fromUnix(1800, defineZone('Ship', rule)).add({ days: 1 });
    expect([later.toJSON(), later.abbreviation, later.isDst]).toEqual([
      '1970-01-02T01:30:00+01:00',
      'SST',
      true,
    ]);
    expect(() => DateTime.now(defineZone('Bad', () => ({ offset: 0.5 })))).toThrow('offset of Bad');
  });

  it('may be a subclass, an offset or a file', (context) => {
    class Mars extends TimeZone {
      stateAt = () => ({ offset: 60, dst: 0, abbreviation: 'MTC' });
    }
    expect(String(DateTime.fromUnix(0, new Mars('Mars')))).toBe('1970-01-01T00:01:00+00:01');
    expect(DateTime.fromUnix(0, fixedZone(-1800, 'HALF')).abbreviation).toBe('HALF');
    needZoneFiles(context);
    expect(DateTime.fromUnix(0, zoneFromTzif('Mine', readFileSync(`${ZONEINFO}/Asia/Tokyo`))).toJSON()).toBe(
      '1970-01-01T09:00:00+09:00',
    );
  });
});

describe('a wall time that is skipped or repeated', () => {
  const resolve = (text, disambiguate) =>
    String(parseDateTime(text).attachZone('America/New_York', { disambiguate })).slice(11);

  it.each([
    [undefined, '03:30:00-04:00', '01:30:00-04:00'],
    ['earlier', '01:30:00-05:00', '01:30:00-04:00'],
    ['later', '03:30:00-04:00', '01:30:00-05:00'],
  ])('is settled by %s', (choice, skipped, repeated) => {
    expect([resolve('2024-03-10T02:30', choice), resolve('2024-11-03T01:30', choice)]).toEqual([
      skipped,
      repeated,
    ]);
  });

  it('can be refused', () => {
    expect(() => resolve('2024-03-10T02:30', 'reject')).toThrow(
      '2024-03-10T02:30:00 does not exist in America/New_York',
    );
    expect(() => resolve('2024-11-03T01:30', 'reject')).toThrow(AmbiguousTimeError);
    expect(resolve('2024-11-03T02:00', 'reject')).toBe('02:00:00-05:00');
  });
});
