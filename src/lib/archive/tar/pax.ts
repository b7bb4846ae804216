import { isUtf8 } from 'node:buffer';
import { decodeName } from '../../io/index.js';
import { damaged } from '../errors.js';
import type { ReadContext } from '../read/member.js';

/** The records of pax headers, by keyword. */
export type PaxRecords = Map<string, string>;

const KEPT = /^(path|linkpath|size|mtime|uid|gid|uname|gname|GNU\.sparse\.(major|name|size|realsize|map))$/;

/**
 * Adds the `LENGTH KEYWORD=VALUE\n` records of a header's body. The `tar` package's parser drops a name that
 * holds a newline or bytes that are not UTF-8, and knows nothing of sparse files.
 */
export function parsePax(body: Buffer, records: PaxRecords, { label, nameDecoder }: ReadContext): void {
  for (let at = 0; at < body.length && body[at] !== 0;) {
    const [prefix, digits] = /^ *(\d+) +/.exec(body.toString('latin1', at, at + 32)) ?? [''];
    const end = at + Number(digits);
    const equals = body.indexOf('=', at);
    if (equals === -1 || !(equals < end) || body[end - 1] !== 0x0a)
      throw damaged(label, 'invalid pax header');
    const keyword = body.toString('latin1', at + prefix.length, equals);
    const value = body.subarray(equals + 1, end - 1);
    at = end;

    if (keyword === 'GNU.sparse.offset' || keyword === 'GNU.sparse.numbytes') {
      // The oldest sparse format repeats these two, where the next has one list.
      const map = records.get('GNU.sparse.map');
      records.set('GNU.sparse.map', (map ? `${map},` : '') + value.toString('latin1'));
    } else if (KEPT.test(keyword)) {
      if (value.length > 0)
        records.set(keyword, (!isUtf8(value) && nameDecoder?.(value)) || decodeName(value));
      else records.delete(keyword);
    }
  }
}

export function parseCount(text: string, label: string): number {
  if (/^ *0*\d{1,15}[ \0]*$/.test(text)) return parseInt(text, 10);
  throw damaged(label, 'invalid number in a header');
}
