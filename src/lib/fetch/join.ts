import type { UrlResponse } from './response.js';
import { contradicts, isSameVersion, parseContentRange, type Version, versionOf } from './version.js';

/** The start of a body that the consumer already has. */
export interface Held {
  offset: number;
  version: Version;
  /** Join the rest to it even with no validator: the caller gave the offset, or a checksum will judge the whole. */
  vouched: boolean;
}

/** How a response fits the bytes that are held. */
export type Fit =
  /** They are the whole body. */
  | { kind: 'finished' }
  /** It goes on where they end. */
  | { kind: 'rest' }
  /** It starts at the beginning, and is known to start with them or not. */
  | { kind: 'whole'; same: boolean; reason: string }
  /** It is of no use. */
  | { kind: 'unfit'; reason: string };

const CHANGED = 'it has changed';

/** Whether the answer to a request for the rest says that there is none. */
export function isAtEnd({ httpVersion, status, size }: UrlResponse): boolean {
  return httpVersion ? status === 416 : size === 0;
}

/** Judges the answer to a request for what follows `held`. */
export function judgeFit({ offset, version: known, vouched }: Held, response: UrlResponse): Fit {
  const version = versionOf(response, offset);
  const changed = contradicts(known, version);
  const http = response.httpVersion !== undefined;
  if (http && response.status === 200) {
    const same = isSameVersion(known, version) || (vouched && known.validator === undefined);
    return { kind: 'whole', same, reason: changed ? CHANGED : 'the server sent all of it' };
  }
  if (changed) return { kind: 'unfit', reason: CHANGED };
  if (isAtEnd(response))
    return (version.size ?? known.size ?? offset) === offset
      ? { kind: 'finished' }
      : { kind: 'unfit', reason: CHANGED };
  if (http && parseContentRange(response).start !== offset)
    return { kind: 'unfit', reason: 'the server sent another range' };
  // An HTTP server has checked `If-Range`, and need not repeat the validator.
  const proven = http ? known.validator !== undefined : isSameVersion(known, version);
  if (proven || vouched) return { kind: 'rest' };
  return { kind: 'unfit', reason: 'nothing shows that the bytes so far are of the same version' };
}
