import { errorToString, SundryError } from '../../errors/index.js';
import { describeLimit, errorCodeOf } from '../../errors/internal.js';
import { CurlCode, TransferError } from '../errors.js';
import { RESPONSE_HEADERS_LIMIT } from '../limits.js';
import { quoteUrl } from '../secrets.js';

/** The cause of a Node error in a few words. */
export function describeCause(error: unknown): string {
  const code = errorCodeOf(error) ?? '';
  if (/^E[A-Z]+$/.test(code) && code !== 'EPROTO') return errorToString(code);
  const { reason, message } = error as Error & { reason?: string };
  // OpenSSL buries its reason among source locations, and Node 24 adds advice about its own flags.
  return (/:SSL routines:[^:]*:([^:]+)/.exec(message)?.[1] ?? reason ?? message)
    .replace(/; if the root CA.*/s, '')
    .trim()
    .replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
}

/** For a failure between sending the request and the end of the response's headers. */
export function toExchangeError(cause: unknown, url: URL): SundryError {
  if (cause instanceof SundryError) return cause;
  const code = errorCodeOf(cause) ?? '';
  const fail = (number: number, what: string): TransferError =>
    new TransferError(number, `${quoteUrl(url)} ${what}`, { cause });
  if (code === 'HPE_HEADER_OVERFLOW')
    return fail(
      CurlCode.receiveFailed,
      `is over the limit on ${RESPONSE_HEADERS_LIMIT.name} (${describeLimit(RESPONSE_HEADERS_LIMIT)})`,
    );
  if (code === 'HPE_INVALID_CONSTANT') return fail(CurlCode.unsupportedProtocol, 'did not answer in HTTP');
  if (code.startsWith('HPE_'))
    return fail(CurlCode.weirdReply, `sent a malformed response: ${describeCause(cause)}`);
  if (code.startsWith('ERR_HTTP2_'))
    return fail(
      code === 'ERR_HTTP2_STREAM_ERROR' ? CurlCode.http2Stream : CurlCode.http2,
      `failed in HTTP/2: ${describeCause(cause)}`,
    );
  const { syscall } = cause as NodeJS.ErrnoException;
  // Node reports an orderly close as a reset that no system call saw.
  if (code === 'ECONNRESET' && !syscall)
    return fail(CurlCode.emptyReply, 'closed the connection without an answer');
  return fail(
    syscall === 'write' ? CurlCode.sendFailed : CurlCode.receiveFailed,
    `broke off: ${describeCause(cause)}`,
  );
}

export function toCutShortError(
  url: URL,
  received: number,
  size: number | undefined,
  cause?: unknown,
): TransferError {
  const amount = size === undefined ? `${received}` : `${received} of ${size}`;
  return new TransferError(CurlCode.partialFile, `${quoteUrl(url)} was cut short after ${amount} bytes`, {
    cause,
  });
}
