import { IllegalArgumentError } from '../../errors/index.js';
import { didYouMean } from '../../errors/internal.js';
import { quote } from '../errors.js';
import { adviseOnTokens } from './foreign.js';

const FORMAT_NAMES = [
  'iso',
  'date',
  'time',
  'text',
  'ctime',
  'gnu',
  'rfc2822',
  'http',
  'week',
  'ordinal',
  'unix',
  'unix-ms',
  'unix-us',
  'unix-ns',
  'filetime',
  'julian',
  'relative',
] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

/** The three ways to give a format, for reading and for writing. */
export type Notation = { name: FormatName } | { pattern: string } | { tokens: string };

export function classifyFormat(format: string): Notation {
  const name = FORMAT_NAMES.find((candidate) => candidate === format.toLowerCase());
  if (name) return { name };
  if (format.startsWith('dayjs:')) return { tokens: format.slice('dayjs:'.length) };
  if (/^\+|%/.test(format)) return { pattern: format.replace(/^\+/, '') };
  const hint = /YY|yy|MM|DD|dd|HH|hh|mm/.test(format)
    ? adviseOnTokens(format)
    : (didYouMean(format, FORMAT_NAMES) ??
      `give a pattern such as %F, dayjs:TOKENS, or one of ${FORMAT_NAMES.join(', ')}`);
  throw new IllegalArgumentError(`unknown format ${quote(format)}`, { hint });
}
