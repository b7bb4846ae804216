import type { IncomingHttpHeaders } from 'node:http';
import type { Entry, Site } from './site.js';

/** The smaller first. */
const SUFFIXES = { br: '.br', gzip: '.gz' };

/** Of the codings that we look for, those that the client takes, in its order of liking and then in ours. */
function acceptedCodings(header: string): (keyof typeof SUFFIXES)[] {
  const weights = new Map<string, number>();
  for (const item of header.toLowerCase().split(',')) {
    const [coding = '', weight = '1'] = item.split(/;\s*q=/);
    weights.set(coding.trim(), Number(weight));
  }
  const weigh = (coding: string): number => weights.get(coding) ?? weights.get('*') ?? 0;
  return (['br', 'gzip'] as const).filter((coding) => weigh(coding) > 0).sort((a, b) => weigh(b) - weigh(a));
}

/** A copy that is older than its file is left from an earlier build. Some compressors keep only whole seconds. */
function isCurrent({ stats: { mtimeMs } }: Entry, original: Entry): boolean {
  const time = original.stats.mtimeMs;
  return mtimeMs >= (mtimeMs % 1000 === 0 ? time - (time % 1000) : Math.floor(time));
}

/** The compressed copy beside a file that this client should get. A range is always of the file itself. */
export function findPrecompressed(
  site: Site,
  file: Entry,
  { range, 'accept-encoding': accepted }: IncomingHttpHeaders,
): { copy: Entry; coding: string } | undefined {
  if (accepted === undefined || range !== undefined) return undefined;
  for (const coding of acceptedCodings(String(accepted))) {
    const copy = site.findSibling(file.names, SUFFIXES[coding]);
    if (copy && isCurrent(copy, file)) return { copy, coding };
  }
  return undefined;
}
