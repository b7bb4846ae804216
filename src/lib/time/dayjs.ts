import type { Dayjs, default as dayjsFunction, PluginFunc } from 'dayjs';
import type {} from 'dayjs/plugin/utc.js';
import { IllegalArgumentError } from '../errors/index.js';
import { didYouMean } from '../errors/internal.js';
import { ownRequire } from '../io/index.js';
import { quote } from './errors.js';
import { DateTime } from './values/date-time.js';
import { type TimeValue, toZoned, type ZoneOptions } from './values/kinds.js';
import type { ZoneLike } from './zones/find.js';
import { fixedZone } from './zones/fixed.js';

const PLUGINS = ['utc', 'advancedFormat', 'isoWeek', 'weekOfYear', 'weekYear', 'relativeTime'];

/** What we read of a dayjs locale. */
export interface Locale {
  name: string;
  formats?: Record<string, string | undefined>;
}

let loaded: typeof dayjsFunction | undefined;

/** Few calls need dayjs, and a locale's name is known only at run time. */
function load<T>(path: string): T {
  return ownRequire()(path) as T;
}

export function loadDayjs(): typeof dayjsFunction {
  if (loaded) return loaded;
  loaded = load<typeof dayjsFunction>('dayjs');
  for (const plugin of PLUGINS) loaded.extend(load<PluginFunc>(`dayjs/plugin/${plugin}`));
  return loaded;
}

/** Takes `de`, `pt-BR` or `de_DE.UTF-8`, and falls back from a region that dayjs lacks to its language. */
export function loadLocale(name = 'en'): Locale {
  const wanted = name.toLowerCase().replace(/\..*/, '').replaceAll('_', '-');
  const keys = load<{ key: string }[]>('dayjs/locale.json').map(({ key }) => key);
  const key = [wanted, wanted.split('-')[0]!].find((candidate) => keys.includes(candidate));
  if (!key)
    throw new IllegalArgumentError(`unknown locale ${quote(name)}`, {
      hint: didYouMean(wanted, keys) ?? 'give one such as de, fr or pt-br',
    });
  const { Ls } = loadDayjs();
  // Loading a locale registers it. English is built in.
  if (!Ls[key]) load(`dayjs/locale/${key}`);
  return Ls[key]!;
}

/** A dayjs value in UTC that shows a wall time, which keeps dayjs's own handling of zones out of the matter. */
export function wallDayjs(wall: number, millisecond: number, locale: Locale): Dayjs {
  return loadDayjs()
    .utc(wall * 1000 + millisecond)
    .locale(locale.name);
}

/** The same instant, at the same offset, cut to the millisecond. */
export function toDayjs(value: TimeValue, options?: ZoneOptions): Dayjs {
  const time = toZoned(value, options);
  const { offset } = time.state!;
  // dayjs takes a number up to 16 for hours, and cannot hold an offset with seconds. Those stay in UTC.
  const minutes = offset % 60 === 0 && Math.abs(offset) > 16 * 60 ? offset / 60 : 0;
  const instant = loadDayjs()(time.toUnixMilliseconds());
  return instant.utcOffset() === minutes ? instant : instant.utcOffset(minutes);
}

/** The same instant, in `zone` or else at the offset that the dayjs value has. */
export function fromDayjs(value: Dayjs, zone?: ZoneLike): DateTime {
  if (!value.isValid()) throw new IllegalArgumentError('the dayjs value is not valid');
  return DateTime.fromUnixMilliseconds(
    value.valueOf(),
    zone ?? fixedZone(Math.round(value.utcOffset() * 60)),
  );
}
