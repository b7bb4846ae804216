import { IllegalArgumentError } from '../../errors/index.js';
import type { RequestBody } from '../transport.js';
import { type HeaderChoice, omitHeaders, valuesOf } from './headers.js';

export const FRAMING_HEADERS = /^(content-length|transfer-encoding)$/i;

interface Framed {
  body: RequestBody | undefined;
  headers: readonly HeaderChoice[];
}

function withSize(body: RequestBody, size: number | undefined): RequestBody {
  return { size, repeatable: body.repeatable, open: (signal) => body.open(signal) };
}

/**
 * Settles how the end of a body is told, by the caller's headers where they say: in chunks, or by a length, which a
 * stream is then held to. A request never states both, since two servers could then differ on where it ends.
 */
export function frameBody(body: RequestBody | undefined, headers: readonly HeaderChoice[]): Framed {
  if (body && valuesOf(headers, 'transfer-encoding').some((value) => /chunked/i.test(value ?? '')))
    return { body: withSize(body, undefined), headers: omitHeaders(headers, /^content-length$/i) };
  const stated = headers.findLast(([name]) => /^content-length$/i.test(name));
  const others = omitHeaders(headers, FRAMING_HEADERS);
  if (!stated?.[1]) return { body, headers: others };
  if (!/^\d{1,15}$/.test(stated[1]))
    throw new IllegalArgumentError("the header 'Content-Length' is not a number of bytes");
  return { body: body && withSize(body, body.size ?? Number(stated[1])), headers: [...others, stated] };
}

/** The length that the caller has stated, if it is not the body's. */
export function findWrongLength({ body, headers }: Framed): string | undefined {
  const [stated] = valuesOf(headers, 'content-length');
  return stated && Number(stated) !== (body?.size ?? 0) ? stated : undefined;
}
