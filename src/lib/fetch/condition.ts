import { modifiedOf } from './response.js';
import type { TimeCondition, TransportResponse } from './transport.js';

async function* readNothing(): AsyncIterable<Uint8Array> {}

/**
 * Drops a body whose date fails the condition, since many servers and most protocols send it regardless. As in curl,
 * an HTTP response then stands for a 304, and a body with no date is taken.
 */
export function applyTimeCondition(answer: TransportResponse, { changed, since }: TimeCondition): void {
  const { httpVersion, status } = answer;
  const modified = modifiedOf(answer);
  if (!modified || (httpVersion && status >= 300)) return;
  const [theirs, ours] = [modified, since].map((date) => Math.floor(date.getTime() / 1000));
  if (changed ? theirs! > ours! : theirs! < ours!) return;
  answer.close();
  Object.assign(answer, {
    status: httpVersion ? 304 : status,
    unchanged: true,
    size: 0,
    body: readNothing(),
  });
}
