import { existsSync, statSync } from 'node:fs';
import { encodeHeaders, type HeaderChoice, valuesOf } from '../../lib/fetch/internal.js';
import { nativePath, readText, splitLines } from '../../lib/io/index.js';
import { UsageError } from '../errors.js';
import type { Invocation } from './flags/index.js';
import { readSavedText } from './inputs.js';

/** `Name: value` sends a header, `Name:` leaves it out, and `Name;` sends it empty. */
export function parseHeader(text: string): HeaderChoice {
  const empty = /^([^:;\s]+);[ \t]*$/.exec(text);
  if (empty) return [empty[1]!, ''];
  const [, name, value] = /^[ \t]*([^:\s]+)[ \t]*:[ \t]*(.*)$/s.exec(text) ?? [];
  // The text stays out of the message, since it may be a token that lacks its name.
  if (name === undefined) throw new UsageError("a header is not written as 'Name: value'");
  return [name, value!.replace(/(?<![ \t])[ \t]+$/, '') || null];
}

/** The header for `-z`. A file that is not there yet sets no condition. */
function parseTimeCondition(text: string): Record<string, string> {
  const when = text.replace(/^[-+]/, '');
  const stats = statSync(nativePath(when), { throwIfNoEntry: false });
  // `Date.parse` finds a date in almost any name, and reads one with no zone as local time.
  const dateLike =
    /^(\d{4}-\d\d-\d\d([T ]\d\d:[\d:]+(Z|[+-][\d:]+)?)?|(\w+,? )?(\d+ [a-z]+|[a-z]+ \d+,?) \d{4}( .*)?)$/i.test(
      when,
    );
  const zoned = /(Z|GMT|UTC|:\d\d ?[+-][\d:]+)$/.test(when) ? when : `${when.replace(/(?<=\d)T/, ' ')} GMT`;
  const time = stats?.mtimeMs ?? (dateLike ? Date.parse(zoned) : NaN);
  if (Number.isNaN(time)) return {};
  return {
    [text.startsWith('-') ? 'If-Unmodified-Since' : 'If-Modified-Since']: new Date(time).toUTCString(),
  };
}

async function listImpliedHeaders({ flags }: Invocation): Promise<Record<string, string | null | undefined>> {
  const etagFile = flags['etag-compare'];
  const etag =
    etagFile !== undefined && existsSync(nativePath(etagFile)) ? (await readText(etagFile)).trim() : '';
  const jsonType = flags.json && 'application/json';
  return {
    'User-Agent': flags['user-agent'] === '' ? null : flags['user-agent'],
    Referer: flags.referer?.replace(/;auto$/, '') || undefined,
    Authorization: flags['oauth2-bearer'] && `Bearer ${flags['oauth2-bearer']}`,
    Cookie: flags.cookie?.filter((text) => text.includes('=')).join('; ') || undefined,
    'Content-Type': jsonType,
    Accept: jsonType,
    'If-None-Match': etag || undefined,
    ...(flags['time-cond'] !== undefined && parseTimeCondition(flags['time-cond'])),
  };
}

/** Those of `-H`, and those that other flags stand for unless `-H` names them. */
export async function readHeaders(invocation: Invocation): Promise<HeaderChoice[]> {
  const headers: HeaderChoice[] = [];
  for (const text of invocation.flags.header ?? []) {
    const lines = text.startsWith('@') ? splitLines(await readSavedText(invocation, text.slice(1))) : [text];
    headers.push(...lines.filter((line) => line.trim() !== '').map(parseHeader));
  }
  const implied = Object.entries(await listImpliedHeaders(invocation)).filter(
    (header): header is [string, string | null] =>
      header[1] !== undefined && valuesOf(headers, header[0]).length === 0,
  );
  // A bad header is refused once, before any transfer.
  encodeHeaders([...implied, ...headers]);
  return [...implied, ...headers];
}
