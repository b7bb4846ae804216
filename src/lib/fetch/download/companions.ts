import type { KeyFile } from '../../crypto/index.js';
import type { Limit } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { collect, openInput } from '../../io/index.js';
import { TransferError } from '../errors.js';
import type { TransferOptions } from '../options.js';
import { FOR_ONE_ORIGIN } from '../request/build.js';
import { listHeaderChoices, omitHeaders } from '../request/headers.js';
import { parseUrl, SCHEME } from '../request/url.js';
import { HttpStatusError } from '../response.js';
import { isSecretName, quoteUrl } from '../secrets.js';
import { chunksOf, Transfer } from '../transfer.js';

/** curl's numbers for it under FTP, `file:`, TFTP and the rest. */
const NO_SUCH_FILE = [19, 37, 68, 78];

/** What shapes the request for the download itself, or watches its answer. */
const FOR_THE_DOWNLOAD: TransferOptions = {
  method: undefined,
  customRequest: undefined,
  body: undefined,
  form: undefined,
  range: undefined,
  timeCondition: undefined,
  maxSize: undefined,
  fail: undefined,
  onResponse: undefined,
  onProgress: undefined,
};

/** The way to the server stays, and secrets only for the download's own origin. */
function optionsForCompanion(options: TransferOptions, sameOrigin: boolean): TransferOptions {
  const { tls, takesCurlOption = () => true } = options;
  const general: TransferOptions = {
    ...options,
    ...FOR_THE_DOWNLOAD,
    headers: omitHeaders(
      listHeaderChoices(options.headers),
      /^(range|if-.*|content-.*|accept-encoding)$/i,
    ).filter(([name]) => sameOrigin || (!isSecretName(name) && !/^host$/i.test(name))),
    takesCurlOption: (name) =>
      takesCurlOption(name) && !name.endsWith('QUOTE') && (sameOrigin || !FOR_ONE_ORIGIN.test(name)),
  };
  if (sameOrigin) return general;
  return { ...general, auth: undefined, tls: { ...tls, certFile: undefined, keyFile: undefined } };
}

/** Buckets that may not be listed answer 403 for what they lack. */
function isMissing(error: unknown): boolean {
  if (error instanceof HttpStatusError) return [403, 404, 410].includes(error.status);
  return error instanceof TransferError
    ? NO_SUCH_FILE.includes(error.curlCode)
    : errorCodeOf(error) === 'ENOENT';
}

/** Reads the files that are published with a download: its checksum list and its signature. */
export class Companions {
  readonly #download: URL;
  readonly #options: TransferOptions;

  constructor(download: URL, options: TransferOptions) {
    this.#download = download;
    this.#options = options;
  }

  /** @param place A URL, a path, or `-`. */
  async read(place: string, limit: Limit, options = this.#options): Promise<Buffer> {
    if (!SCHEME.test(place)) return (await openInput(place)).readAll(limit, { signal: options.signal });
    const { protocol, host } = parseUrl(place).url;
    const sameOrigin = protocol === this.#download.protocol && host === this.#download.host;
    const transfer = new Transfer(place, optionsForCompanion(options, sameOrigin));
    return collect(chunksOf(transfer.run()), limit, quoteUrl(place));
  }

  /** The file that is named like `place` with a suffix, if there is one. */
  async readBeside(place: string, suffix: string, limit: Limit): Promise<KeyFile | undefined> {
    // After a URL with no path, the suffix would name another host.
    const name = SCHEME.test(place)
      ? place.replace(/^(.*?\/\/[^/?#]*)\/?([^?#]*)/s, `$1/$2${suffix}`)
      : place + suffix;
    // Most of these are not there, which is not worth a retry.
    const { retry } = this.#options;
    const options = {
      ...this.#options,
      retry: typeof retry === 'object' ? { ...retry, allErrors: false } : retry,
    };
    try {
      return { name: quoteUrl(name).slice(1, -1), content: await this.read(name, limit, options) };
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }
}
