import { Flags } from '@oclif/core';
import { toSundryError } from '../../lib/errors/index.js';
import { readText } from '../../lib/io/index.js';
import { BusinessCalendar, type CalendarDate, parseHolidays } from '../../lib/time/index.js';
import { parseWeekend } from '../../lib/time/internal.js';
import type { BaseCommand } from '../base-command.js';
import { UsageError } from '../errors.js';
import type { Settings } from './settings.js';

export const businessFlags = {
  holidays: Flags.string({
    summary: 'For business days: a file of days off, one date a line.',
    helpValue: 'FILE',
    multiple: true,
  }),
  weekend: Flags.custom<number[]>({ parse: (text) => Promise.resolve(parseWeekend(text)) })({
    summary: 'For business days: the weekdays that are off, such as fri,sat or none. The default is sat,sun.',
    helpValue: 'DAYS',
  }),
};

interface BusinessFlags {
  holidays?: string[] | undefined;
  weekend?: number[] | undefined;
}

/** For work that counts no business days, where the flags would change nothing. */
export function refuseBusinessFlags({ holidays, weekend }: BusinessFlags, hint: string): void {
  if (holidays || weekend)
    throw new UsageError(`--${holidays ? 'holidays' : 'weekend'} is only for business days`, { hint });
}

export async function loadCalendar(
  command: BaseCommand,
  { holidays: paths = [], weekend }: BusinessFlags,
  settings: Settings,
): Promise<BusinessCalendar> {
  const holidays: CalendarDate[][] = [];
  for (const path of paths) {
    const text = await readText(command.announceStdin(path), { signal: command.signal });
    try {
      holidays.push(parseHolidays(text, settings));
    } catch (thrown) {
      const error = toSundryError(thrown);
      error.message = `cannot use the holidays in '${path}': ${error.message}`;
      throw error;
    }
  }
  return new BusinessCalendar({ holidays: holidays.flat(), weekend });
}
