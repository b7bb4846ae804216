import type { StampFinder } from './finder.js';

/*
 * A place is where a log's own timestamps stand in their lines, as opposed to the dates that its messages
 * mention. It is written as what must come before the timestamp.
 */

const LEVEL = 'TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|SEVERE|FATAL|CRITICAL|[IWEF](?=\\d)';
const LINE_START = '^(?! {2}|\\t)';

/** At the start, but for colour codes, punctuation, a level and syslog's priority. */
const AT_START = `${LINE_START}(?:\\x1b\\[[\\d;]{0,20}m|<\\d{1,3}>(?:1 )?|${LEVEL}|[ !-/:-@[-\`{-~]){0,16}`;
const ANYWHERE = '^.{0,2000}';

const TIME_KEY = /^[@_]?(t|ts|time|date|date_?time|time_?stamp|asctime|(event|log)_?time)$/i;

const SAMPLE_STAMPS = 200;
const LONGEST_PREFIX = 2000;

export interface Places {
  /** Whether the start of the line is one. */
  hasStart: boolean;
  /** One that is further along. */
  other: RegExp | undefined;
  /** It is known only by a count of words, which some lines may not keep to. */
  isLoose: boolean;
}

const lookBehind = (place: string): RegExp => new RegExp(`(?<=${place})`, 'my');

const atStart = /* @__PURE__ */ lookBehind(AT_START);

export function standsAt(place: RegExp, { text, start }: StampFinder): boolean {
  place.lastIndex = start;
  return place.test(text);
}

export function standsAtStart(finder: StampFinder): boolean {
  return finder.start === finder.lineStart || standsAt(atStart, finder);
}

export function isIndented({ text, lineStart }: StampFinder): boolean {
  return text[lineStart] === '\t' || text.startsWith('  ', lineStart);
}

interface Candidate {
  place: string;
  isLoose: boolean;
  /** What a line counts for. The key `time` is a strong sign, and an indented line a weak one. */
  weight: number;
}

function describePlace(finder: StampFinder): Candidate {
  const prefix = finder.text.slice(finder.lineStart, finder.start);
  const [indent, weight] = isIndented(finder) ? ['^(?=\\s)', 0.01] : [LINE_START, 1];
  const key = /([\w@]{1,40})(?:": ?"?|=["']?)$/.exec(prefix.slice(-50))?.[1];
  if (key) {
    const place = `${indent}.{0,${LONGEST_PREFIX}}(?<![\\w@])${key}(?:": ?"?|=["']?)`;
    return { place, isLoose: false, weight: TIME_KEY.test(key) ? 2 * weight : weight };
  }
  if (prefix.endsWith('[')) return { place: `${indent}.{0,${LONGEST_PREFIX}}\\[`, isLoose: false, weight };
  const words = prefix.trimStart().split(/[ \t]+/).length - 1;
  return { place: `${indent}[ \\t]*(?:\\S+[ \\t]+){${words}}\\S{0,200}`, isLoose: true, weight };
}

/** Has the first timestamps of a log vote on where they stand. The finder is on the first, and is used up. */
export function learnPlaces(finder: StampFinder): Places {
  const votes = new Map<string, Candidate & { total: number; line: number }>();
  let [atStartCount, lineWeights, lastLine, count] = [0, 0, 0, 0];
  do {
    if (standsAtStart(finder)) {
      atStartCount++;
      finder.skipLine();
    } else if (finder.start - finder.lineStart <= LONGEST_PREFIX) {
      const candidate = describePlace(finder);
      const vote = votes.get(candidate.place) ?? { ...candidate, total: 0, line: 0 };
      if (vote.line !== finder.line) vote.total += vote.weight;
      if (lastLine !== finder.line) lineWeights += Math.min(1, vote.weight);
      lastLine = vote.line = finder.line;
      votes.set(vote.place, vote);
    }
  } while (++count < SAMPLE_STAMPS && finder.next());

  const [best] = [...votes.values()].sort((a, b) => b.total - a.total);
  const hasStart = atStartCount > 0;
  // A few lines that start with a time may be the banner of a log in JSON.
  if (hasStart && (!best || best.total < (best.weight > 1 ? 2 : 10) * atStartCount))
    return { hasStart, other: undefined, isLoose: false };
  const isAgreed = best && 2 * best.total >= lineWeights;
  return { hasStart, other: lookBehind(isAgreed ? best.place : ANYWHERE), isLoose: best?.isLoose ?? true };
}
