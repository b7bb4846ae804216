import type {} from 'dayjs/plugin/relativeTime.js';
import { type Locale, loadDayjs, wallDayjs } from '../dayjs.js';
import type { DateTime } from '../values/date-time.js';
import { writeYear } from './iso.js';
import { compilePattern, type Pattern } from './strftime.js';
import { render, type Write } from './writer.js';

const ENGLISH_FORMATS: Readonly<Record<string, string>> = {
  LT: 'h:mm A',
  LTS: 'h:mm:ss A',
  L: 'MM/DD/YYYY',
  LL: 'MMMM D, YYYY',
  LLL: 'MMMM D, YYYY h:mm A',
  LLLL: 'dddd, MMMM D, YYYY h:mm A',
};

/** The tokens that dayjs cannot know from a wall time in milliseconds, as strftime conversions. */
const OWN_TOKENS: Readonly<Record<string, string>> = { Z: '%:z', ZZ: '%z', z: '%Z', X: '%s', SSSSSS: '%f' };

/** Spells out the tokens such as `LL` that stand for a locale's own layout. Lower case shortens the names. */
export function expandLayouts(tokens: string, { formats }: Locale): string {
  return tokens.replace(/\[[^\]]*\]|(LTS?|L{1,4}|l{1,4})/g, (whole, token?: string) => {
    if (!token) return whole;
    const long = formats?.[token.toUpperCase()] ?? ENGLISH_FORMATS[token.toUpperCase()]!;
    if (token.startsWith('L')) return long;
    return (
      formats?.[token] ??
      long.replace(/\[[^\]]*\]|MMMM|MM|DD|dddd/g, (part) => (part.startsWith('[') ? part : part.slice(1)))
    );
  });
}

function ownWriter(token: string): Write<DateTime> {
  if (token === 'YYYY') return (time, out) => writeYear(time.year, out);
  if (token === 'x') return (time, out) => out.text(String(time.toUnixMilliseconds()));
  if (token === 'zzz') return (time, out) => out.text(time.zone!.id);
  return compilePattern(OWN_TOKENS[token]!).write;
}

/** Compiles dayjs tokens. Those that are ours reach dayjs as literals, so a month's name can still agree with its day. */
export function compileTokens(tokens: string, locale: Locale): Pattern {
  const parts = expandLayouts(tokens, locale).split(/(\[[^\]]*\]|YYYY|SSSSSS|ZZ?|zzz|[zXx])/);
  const steps = parts.map((part, index) =>
    index % 2 === 0 || part.startsWith('[') ? part : ownWriter(part),
  );
  return {
    needsZone: parts.some((part) => /^[zx]+$/i.test(part)),
    write: (time, out) => {
      const layout = steps
        .map((step) => (typeof step === 'string' ? step : `[${render(step, time)}]`))
        .join('');
      if (layout) out.text(wallDayjs(time.wall, time.millisecond, locale).format(layout));
    },
  };
}

/** Such as `3 days ago` or `in an hour`. */
export function describeRelative(time: DateTime, now: DateTime, locale: Locale): string {
  const dayjs = loadDayjs();
  return dayjs.utc(time.toUnixMilliseconds()).locale(locale.name).from(dayjs.utc(now.toUnixMilliseconds()));
}
