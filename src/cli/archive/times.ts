import { environment } from '../../lib/io/index.js';
import { UsageError } from '../errors.js';

export function readSourceDate(): Date | undefined {
  const text = environment().SOURCE_DATE_EPOCH;
  if (!text) return undefined;
  if (/^\d{1,11}$/.test(text)) return new Date(Number(text) * 1000);
  throw new UsageError(`SOURCE_DATE_EPOCH is '${text}', which is not a number of seconds since 1970`);
}

/** A time that is the same in every zone, since its purpose is an archive that is. */
export function parseInstant(text: string): Date {
  if (/^@-?\d{1,11}$/.test(text)) return new Date(Number(text.slice(1)) * 1000);
  const day = /^(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)$/.exec(text)?.[1];
  const time = new Date(text.replace(' ', 'T'));
  // Date rolls 30 February over.
  if (day && !Number.isNaN(time.getTime()) && new Date(day).toISOString().startsWith(day)) return time;
  throw new UsageError(`'${text}' is not a time`, {
    hint: 'write it as @1700000000 or 2024-05-01T12:00:00Z',
  });
}
