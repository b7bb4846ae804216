import type { RequestBody } from '../../lib/fetch/index.js';
import { joinBodies, toRequestBody, WHOLE_BODY_LIMIT } from '../../lib/fetch/internal.js';
import { collect, decodeName, encodeName } from '../../lib/io/index.js';
import { type Invocation, usesOf } from './flags/index.js';
import { readBody, readBytes } from './inputs.js';

const DATA_FLAGS = ['data', 'data-ascii', 'data-raw', 'data-binary', 'data-urlencode', 'json'] as const;

function escapeBytes(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[^\w.~-]/g, (byte) =>
      byte === ' ' ? '+' : `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
    );
}

/** `TEXT`, `=TEXT`, `NAME=TEXT`, `@FILE` or `NAME@FILE`. An `=` anywhere outranks an `@`. */
async function encodeField(invocation: Invocation, text: string): Promise<string> {
  const at = text.indexOf(text.includes('=') ? '=' : '@');
  const rest = text.slice(at + 1);
  const content = escapeBytes(text[at] === '@' ? await readBytes(invocation, rest) : encodeName(rest));
  return at > 0 ? `${text.slice(0, at)}=${content}` : content;
}

async function readPiece(
  invocation: Invocation,
  flag: (typeof DATA_FLAGS)[number],
  text: string,
): Promise<RequestBody> {
  if (flag === 'data-urlencode') return toRequestBody(await encodeField(invocation, text));
  if (flag === 'data-raw' || !text.startsWith('@')) return toRequestBody(text);
  if (flag === 'data-binary' || flag === 'json') return readBody(invocation, text.slice(1));
  const bytes = await readBytes(invocation, text.slice(1));
  return toRequestBody(bytes.filter((byte) => byte !== 0x0a && byte !== 0x0d));
}

/** The body that the data flags make, and what they and `--url-query` add to the query. */
export async function readData(invocation: Invocation): Promise<{ body?: RequestBody; query: string }> {
  const pieces: RequestBody[] = [];
  for (const { name, value } of usesOf(invocation, ...DATA_FLAGS)) {
    if (pieces.length > 0 && name !== 'json') pieces.push(toRequestBody('&'));
    pieces.push(await readPiece(invocation, name, value));
  }
  const body = pieces.length > 0 ? joinBodies(pieces) : undefined;

  const { get, 'url-query': fields = [] } = invocation.flags;
  const query = body && get ? [decodeName(await collect(body.open(), WHOLE_BODY_LIMIT))] : [];
  for (const field of fields)
    query.push(field.startsWith('+') ? field.slice(1) : await encodeField(invocation, field));
  return { body: get ? undefined : body, query: query.filter(Boolean).join('&') };
}
