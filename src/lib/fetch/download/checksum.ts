import { existsSync } from 'node:fs';
import { type Digest, findChecksum, parseChecksumList, parseDigest } from '../../crypto/index.js';
import { BadFormatError, IllegalArgumentError, type SundryError } from '../../errors/index.js';
import { collect, nativePath, readText, TEXT_FILE_LIMIT } from '../../io/index.js';
import type { TransferOptions } from '../options.js';
import { type HeaderChoice, omitHeaders } from '../request/headers.js';
import { lastSegmentOf, parseUrl, percentDecode, SCHEME } from '../request/url.js';
import { isSecretName, quoteUrl } from '../secrets.js';
import { chunksOf, Transfer } from '../transfer.js';

/** The way to the server stays. What shapes the request for the file goes, as do secrets for another origin. */
function optionsForList(options: TransferOptions, sameOrigin: boolean): TransferOptions {
  const { headers = [], tls } = options;
  const pairs: HeaderChoice[] = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
  const general = omitHeaders(pairs, /^(range|if-.*|content-.*|accept-encoding)$/i);
  const dropped = [
    'method',
    'customRequest',
    'body',
    'form',
    'range',
    'maxSize',
    'fail',
    'onResponse',
    'onProgress',
  ];
  const kept = Object.fromEntries(Object.entries(options).filter(([name]) => !dropped.includes(name)));
  if (sameOrigin) return { ...kept, headers: general };
  return {
    ...kept,
    headers: general.filter(([name]) => !isSecretName(name) && !/^host$/i.test(name)),
    auth: undefined,
    tls: { ...tls, certFile: undefined, keyFile: undefined },
  };
}

async function readList(
  place: string,
  url: URL,
  options: TransferOptions,
): Promise<{ name: string; content: string | Buffer }> {
  if (!SCHEME.test(place)) return { name: place, content: await readText(place, { signal: options.signal }) };
  const own = parseUrl(place).url;
  const transfer = new Transfer(
    place,
    optionsForList(options, own.protocol === url.protocol && own.host === url.host),
  );
  const content = await collect(chunksOf(transfer.run()), TEXT_FILE_LIMIT, quoteUrl(place));
  return { name: percentDecode(lastSegmentOf(own)), content };
}

/** Returns nothing for what can only be the place of a list. */
function tryDigest(text: string): Digest | undefined {
  if (SCHEME.test(text) || text === '-') return undefined;
  try {
    return parseDigest(text);
  } catch (cause) {
    if (existsSync(nativePath(text))) return undefined;
    const { message, hint } = cause as SundryError;
    const meantAsDigest = /^(\w\w+:|sha\d+-|[\da-f]*$)/i.test(text);
    throw new IllegalArgumentError(
      meantAsDigest ? message : `the checksum '${text}' is neither a digest nor a file`,
      { hint, cause },
    );
  }
}

/** The digest that the body at `url` must have. A list is searched for the URL's file name, and then for `path`. */
export async function resolveChecksum(
  checksum: string | Digest,
  url: URL,
  path: string | undefined,
  options: TransferOptions,
): Promise<Digest> {
  if (typeof checksum !== 'string') return checksum;
  const digest = tryDigest(checksum);
  if (digest) return digest;

  const { name, content } = await readList(checksum, url, options);
  const list = parseChecksumList(content, { name });
  if (list.entries.length === 0) throw new BadFormatError(`${quoteUrl(checksum)} holds no checksums`);
  const remote = percentDecode(url.pathname);
  // A list beside several folders names each file by a tail of its URL.
  const tail = list.entries
    .map((entry) => entry.path?.trimEnd().replace(/^\.\//, '') ?? '')
    .filter((listed) => listed && remote.endsWith(`/${listed}`))
    .sort((a, b) => b.length - a.length)[0];
  const entry =
    findChecksum(list, tail ?? remote) ?? (path === undefined ? undefined : findChecksum(list, path));
  if (!entry)
    throw new BadFormatError(
      `${quoteUrl(checksum)} has no checksum for '${percentDecode(lastSegmentOf(url))}'`,
    );
  return { algorithm: entry.algorithm, hex: entry.hex };
}
