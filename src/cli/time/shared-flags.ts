import { Args, Flags } from '@oclif/core';
import { didYouMean } from '../../lib/errors/internal.js';
import { getZone, type TimeUnit, type TimeZone } from '../../lib/time/index.js';
import { DISAMBIGUATIONS, findUnit, TIME_UNITS } from '../../lib/time/internal.js';
import { UsageError } from '../errors.js';
import { jsonFlag } from '../flags.js';

export function parseUnit(text: string): TimeUnit {
  const unit = text === 'M' ? undefined : findUnit(text);
  if (unit) return unit;
  throw new UsageError(`unknown unit '${text}'`, {
    hint: didYouMean(text, TIME_UNITS) ?? `choose from ${TIME_UNITS.join(', ')}`,
  });
}

export const unitFlag = /* @__PURE__ */ Flags.custom<TimeUnit>({
  helpValue: 'UNIT',
  parse: (text) => Promise.resolve(parseUnit(text)),
});

const zoneFlag = Flags.custom<TimeZone>({
  helpValue: 'ZONE',
  parse: (text) => Promise.resolve(getZone(text)),
});

export const timeArg = Args.string({
  description: 'A time, or - to read one a line from stdin.',
  required: true,
});

export const targetFlags = {
  zone: zoneFlag({
    char: 'z',
    summary: 'Convert to this zone: an IANA name, an offset, a POSIX TZ string or local.',
  }),
  utc: Flags.boolean({ char: 'u', summary: 'Use UTC for each zone that no other flag gives.' }),
};

const locale = Flags.string({
  summary: 'The language of dayjs: formats and of relative, such as de or pt-br.',
  helpValue: 'NAME',
});

/** How a TIME is read. */
export const readingFlags = {
  'from-zone': zoneFlag({ summary: 'Read times that have no zone in this one. The default is local.' }),
  utc: targetFlags.utc,
  disambiguate: Flags.option({
    options: DISAMBIGUATIONS,
    summary:
      'What to do with a wall time that a zone skips or repeats: compatible (the default: past the gap, or the first), earlier, later or reject.',
    helpValue: 'CHOICE',
  })(),
  'input-format': Flags.string({
    char: 'i',
    summary: 'Read times in this format: a strftime pattern, dayjs:TOKENS or the name of a format.',
    helpValue: 'FORMAT',
  }),
  locale,
};

/** How a time is printed. */
export const writingFlags = {
  format: Flags.string({
    char: 'f',
    summary:
      'A strftime pattern, dayjs:TOKENS, or one of iso (the default), date, time, text, ctime, rfc2822, http, week, ordinal, unix, unix-ms, unix-us, filetime, julian and relative.',
    helpValue: 'FORMAT',
  }),
  locale,
  json: jsonFlag,
};

/** For the commands that read times and print something else. */
export const queryFlags = { ...targetFlags, ...readingFlags, json: jsonFlag };

/** For the commands that read times and print times. */
export const timeFlags = { ...targetFlags, ...readingFlags, ...writingFlags };
