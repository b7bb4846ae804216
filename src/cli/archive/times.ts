import { Flags } from '@oclif/core';
import { environment } from '../../lib/io/index.js';
import { UsageError } from '../errors.js';

export function readSourceDate(): Date | undefined {
  const text = environment().SOURCE_DATE_EPOCH;
  if (!text) return undefined;
  if (/^\d{1,11}$/.test(text)) return new Date(Number(text) * 1000);
  throw new UsageError(`SOURCE_DATE_EPOCH is '${text}', which is not a number of seconds since 1970`);
}

/** The flag that every command has for a time. Few archives need it, so its grammar is loaded late. */
export const storedTimeFlag = /* @__PURE__ */ Flags.custom<number>({
  helpValue: 'TIME',
  async parse(text, context, options) {
    const { instantFlag } = await import('../time/flags.js');
    return (await instantFlag().parse(text, context, options))!;
  },
});
