/* The files that are published beside a download: its checksum list and its signature. */
import { collect, openInput, TEXT_FILE_LIMIT } from '../../io/index.js';
import type { TransferOptions } from '../options.js';
import { FOR_ONE_ORIGIN } from '../request/build.js';
import { listHeaderChoices, omitHeaders } from '../request/headers.js';
import { parseUrl, SCHEME } from '../request/url.js';
import { isSecretName, quoteUrl } from '../secrets.js';
import { chunksOf, Transfer } from '../transfer.js';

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

/** @param place A URL, a path, or `-`. */
export async function readCompanion(place: string, download: URL, options: TransferOptions): Promise<Buffer> {
  const { signal } = options;
  if (!SCHEME.test(place)) return (await openInput(place)).readAll(TEXT_FILE_LIMIT, { signal });
  const { protocol, host } = parseUrl(place).url;
  const sameOrigin = protocol === download.protocol && host === download.host;
  const transfer = new Transfer(place, optionsForCompanion(options, sameOrigin));
  return collect(chunksOf(transfer.run()), TEXT_FILE_LIMIT, quoteUrl(place));
}
