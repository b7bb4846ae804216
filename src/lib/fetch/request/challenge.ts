import { CurlCode, TransferError } from '../errors.js';
import { quoteUrl } from '../secrets.js';
import type { TransportResponse } from '../transport.js';
import { valuesOf } from './headers.js';
import type { Hop } from './hop.js';
import { isHttp } from './url.js';

const UNAUTHORIZED = 401;
const SAFER_KINDS = 'digest|ntlm|negotiate';

/** Whether the credentials wait until the server has said how it wants them. */
export function awaitsChallenge({ url, credentials }: Hop): boolean {
  return isHttp(url) && credentials?.kind === 'any';
}

function offers({ headers }: TransportResponse, kinds: string): boolean {
  const text = valuesOf(headers, 'www-authenticate')
    .join()
    .replace(/"(?:[^"\\]|\\.)*"/g, '');
  return new RegExp(`(^|,)\\s*(${kinds})(\\s|,|$)`, 'i').test(text);
}

export function isChallenge(answer: TransportResponse): boolean {
  return answer.status === UNAUTHORIZED && offers(answer, `basic|${SAFER_KINDS}`);
}

/** The request that meets a challenge. Basic alone needs no libcurl, which chooses among the others. */
export function meetChallenge(hop: Hop, challenge: TransportResponse): Hop {
  if (hop.body?.repeatable === false)
    throw new TransferError(
      CurlCode.cannotRewind,
      `cannot send a stream to ${quoteUrl(hop.url)} again to log in`,
      {
        hint: 'upload a file, or name the kind of authentication',
      },
    );
  return offers(challenge, SAFER_KINDS)
    ? hop
    : { ...hop, credentials: { ...hop.credentials!, kind: 'basic' } };
}
