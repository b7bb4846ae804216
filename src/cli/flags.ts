import { Flags } from '@oclif/core';
import { UsageError } from './errors.js';

export const jsonFlag = Flags.boolean({ summary: 'Print one JSON object a line.' });

export const outputFlag = Flags.string({
  char: 'o',
  summary: 'Write to this file, which is replaced only on success. The default is stdout.',
  helpValue: 'FILE',
});

export const dryRunFlag = Flags.boolean({ summary: 'Print what would be done, and change nothing.' });

export function parseInteger(text: string, min = 0, max = Number.MAX_SAFE_INTEGER): number {
  const value = /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new UsageError(`'${text}' is not a whole number ${range}`);
}

/** Reads `1500`, `10k`, `1.5M`, `2GiB` or `2GB`. Every prefix is a power of 1024. */
export function parseSize(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(?:i?b)?|[bc])?$/i.exec(text);
  if (!match) throw new UsageError(`'${text}' is not a size`, { hint: 'write it as 1500, 10k, 2M or 1.5G' });
  return Math.round(Number(match[1]) * 1024 ** (match[2] ? 'kmgt'.indexOf(match[2].toLowerCase()) + 1 : 0));
}

/** A whole number, from 0 up unless `min` and `max` say otherwise. */
export const integerFlag = Flags.custom<number, { min?: number; max?: number }>({
  helpValue: 'N',
  parse: (text, _context, { min, max }) => Promise.resolve(parseInteger(text, min, max)),
});

export const sizeFlag = Flags.custom<number>({
  helpValue: 'SIZE',
  parse: (text) => Promise.resolve(parseSize(text)),
});

/** Puts flags under one heading of the help page. */
export function inGroup<Table extends Record<string, object>>(helpGroup: string, table: Table): Table {
  return Object.fromEntries(
    Object.entries(table).map(([name, flag]) => [name, { ...flag, helpGroup }]),
  ) as Table;
}
