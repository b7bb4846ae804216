import { ABBREVIATIONS } from './abbreviations.js';
import { WINDOWS_ZONES } from './windows.js';

export interface LongName {
  /** The IANA name of a zone that goes by it. */
  zone: string;
  /** The part of the year that it speaks of. Windows calls a zone `… Standard Time` all year. */
  season: 'standard' | 'summer' | 'any';
  /** Windows means the whole year by it, and everyone else only the winter. */
  isDisputed: boolean;
}

const SEASON = / (standard|daylight(?: savings?)?|summer) time\b/;

/** A January and a July. */
const SAMPLES = [1_705_320_000_000, 1_721_044_800_000];

let unasked: string[] | undefined;
const englishNames = new Map<string, string>();

/** Asks the runtime what it calls each zone in English. That is slow, so it stops at the name that is wanted. */
function findEnglishName(name: string): string | undefined {
  unasked ??= [
    ...new Set([...Object.values(ABBREVIATIONS).map(([, zone]) => zone), ...Object.values(WINDOWS_ZONES)]),
  ];
  for (let timeZone; !englishNames.has(name) && (timeZone = unasked.shift());) {
    const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'long', year: 'numeric' });
    for (const sample of SAMPLES) {
      const own = format.formatToParts(sample).at(-1)!.value.toLowerCase();
      for (const form of [own, own.replace(SEASON, ' time')])
        if (!englishNames.has(form)) englishNames.set(form, timeZone);
    }
  }
  return englishNames.get(name);
}

/** Looks up a name such as `Romance Standard Time` or `Pacific Daylight Time`, in any letter case. */
export function findLongName(typed: string): LongName | undefined {
  const name = typed.toLowerCase().replace(/\s+/g, ' ');
  if (/^(coordinated universal|greenwich mean) time$/.test(name))
    return { zone: 'UTC', season: 'any', isDisputed: false };
  if (!/ time\b/.test(name)) return undefined;

  const word = SEASON.exec(name)?.[1];
  const season = word === undefined ? 'any' : word === 'standard' ? 'standard' : 'summer';
  const stem = name.replace(SEASON, '').replace(/ time$/, '');
  const windows = Object.entries(WINDOWS_ZONES).find(([key]) => key.toLowerCase() === stem)?.[1];
  if (windows) {
    const isDisputed = season === 'standard' && /^(pacific|mountain|central|eastern|atlantic)$/.test(stem);
    return { zone: windows, season: season === 'summer' ? season : 'any', isDisputed };
  }
  const zone = findEnglishName(name.replace(/ savings?/, ''));
  return zone === undefined ? undefined : { zone, season, isDisputed: false };
}
