/* The header fields of a response, as both transports read them. */
import { CurlCode, TransferError } from './errors.js';
import { valuesOf } from './request/headers.js';
import { quoteUrl } from './secrets.js';
import type { Header } from './transport.js';

/** `trim` would also take the byte 0xA0 off the end of UTF-8 text. */
function trimBlanks(text: string): string {
  return /[^ \t](?:.*[^ \t])?/s.exec(text)?.[0] ?? '';
}

/** Adds a header line, or joins a folded one to the last. A line that names no field is passed over. */
export function addField(headers: Header[], line: string): void {
  if (/^[ \t]/.test(line) && headers.length > 0) {
    const [name, value] = headers.pop()!;
    headers.push([name, [value, trimBlanks(line)].filter(Boolean).join(' ')]);
    return;
  }
  const [, name, value] = /^[ \t]*([^\s:]+)[ \t]*:(.*)/s.exec(line) ?? [];
  if (name) headers.push([name, trimBlanks(value!)]);
}

/** The members of a field that is a list, from all of its lines, in lower case and without their parameters. */
export function membersOf(headers: readonly Header[], name: string): string[] {
  return valuesOf(headers, name)
    .flatMap((value) => value.toLowerCase().split(','))
    .map((member) => member.split(';')[0]!.trim())
    .filter(Boolean);
}

export function toMalformedError(
  url: URL,
  reason: string,
  code: number = CurlCode.weirdReply,
): TransferError {
  return new TransferError(code, `${quoteUrl(url)} sent a malformed response: ${reason}`);
}

/** A length may be repeated, but never contradicted. */
export function readContentLength(headers: readonly Header[], url: URL): number | undefined {
  const values = valuesOf(headers, 'content-length').flatMap((value) => value.split(','));
  const lengths = new Set(values.map((value) => (/^\s*\d+\s*$/.test(value) ? Number(value) : NaN)));
  if (![...lengths].every(Number.isSafeInteger))
    throw toMalformedError(url, 'its Content-Length is no length');
  if (lengths.size > 1) throw toMalformedError(url, `it states the lengths ${[...lengths].join(' and ')}`);
  return [...lengths][0];
}

/** How a body was coded for this connection: in chunks or not, and before that with `codings`, in their order. */
export function readTransferCodings(
  headers: readonly Header[],
  url: URL,
): { chunked: boolean; codings: string[] } {
  const all = membersOf(headers, 'transfer-encoding').filter((name) => name !== 'identity');
  // A proxy may name it a second time without applying it again.
  const codings = all.slice(0, all.findLastIndex((name) => name !== 'chunked') + 1);
  if (codings.includes('chunked'))
    throw toMalformedError(url, "'chunked' is not its last transfer coding", CurlCode.badEncoding);
  return { chunked: codings.length < all.length, codings };
}
