import { Args, Flags } from '@oclif/core';
import { didYouMean } from '../../lib/errors/internal.js';
import { getZone, type TimeUnit, type TimeZone } from '../../lib/time/index.js';
import { DISAMBIGUATIONS, findUnit, TIME_UNITS } from '../../lib/time/internal.js';
import { UsageError } from '../errors.js';
import { integerFlag, jsonFlag } from '../flags.js';

export function parseUnit(text: string, others: readonly string[] = []): TimeUnit {
  const unit = text === 'M' ? undefined : findUnit(text);
  if (unit) return unit;
  const units = [...TIME_UNITS, ...others];
  throw new UsageError(`unknown unit '${text}'`, {
    hint: didYouMean(text, units) ?? `choose from ${units.join(', ')}`,
  });
}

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
    summary: 'Convert to this zone: an IANA or Windows name, an offset, a POSIX TZ string or local.',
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
      'What to do with a local time that a zone skips or repeats. By default a skipped one moves past the gap, and a repeated one is the first.',
    helpValue: 'CHOICE',
  })(),
  'input-format': Flags.string({
    char: 'i',
    summary: 'Read times in this format: a strftime pattern, dayjs:TOKENS or the name of a format.',
    helpValue: 'FORMAT',
  }),
  locale,
};

export const yearFlag = /* @__PURE__ */ integerFlag({
  summary:
    'The year of dates that have none. In a log it is that of the first, and later ones step over New Year.',
  helpValue: 'YEAR',
  min: 1000,
  max: 9999,
});

/** How a time is printed. */
export const writingFlags = {
  format: Flags.string({
    char: 'f',
    summary:
      'A strftime pattern, dayjs:TOKENS, or one of iso (the default), date, time, text, ctime, gnu, rfc2822, http, week, ordinal, unix, unix-ms, unix-us, unix-ns, filetime, julian and relative.',
    helpValue: 'FORMAT',
  }),
  locale,
  json: jsonFlag,
};

/** For the commands that read times and print something else. */
export const queryFlags = { ...targetFlags, ...readingFlags, json: jsonFlag };

/** For the commands that read times and print times. */
export const timeFlags = { ...targetFlags, ...readingFlags, ...writingFlags };
