import type { ArchiveTotals, UnpackOptions } from '../../archive/index.js';
import { IllegalArgumentError } from '../../errors/index.js';
import { TransferError } from '../errors.js';
import type { UrlResponse } from '../response.js';
import { quoteUrl } from '../secrets.js';
import { download, downloadToSpool, withSpool } from './download.js';
import { holdLastCommands } from './last-commands.js';
import type { DownloadOptions, DownloadResult } from './options.js';
import { findServerName, findUrlName } from './server-name.js';

export interface DownloadAndUnpackOptions extends Omit<DownloadOptions, 'includeHeaders' | 'fail'> {
  /** Keep the archive at this path. Default: it passes through the system's temporary folder. */
  saveAs?: string | undefined;
  /** What `unpack` of `sundry/archive` takes, such as `strip` and `members`. */
  unpack?: UnpackOptions | undefined;
}

export interface DownloadAndUnpackResult extends DownloadResult {
  unpacked: ArchiveTotals;
}

/** What one compressed file is called. The URL that was asked for comes first, since a CDN's often ends in a number. */
function nameOf(response: UrlResponse): string {
  const { redirects, url } = response;
  const suggestion = response.header('content-disposition');
  const names = [findUrlName(redirects[0]?.url ?? url), findServerName(suggestion), findUrlName(url)];
  return names.find((name) => /\.(gz|bz2|xz|zst|br)$/i.test(name ?? '')) ?? names.find(Boolean) ?? 'download';
}

async function unpackDownload(
  { path, response }: DownloadResult,
  folder: string,
  options: DownloadAndUnpackOptions,
): Promise<ArchiveTotals> {
  const { checksum, signers, signal, onWarning, unpack: own } = options;
  const { unpack } = await import('../../archive/index.js');
  return unpack(path!, folder, {
    signal,
    onWarning,
    name: nameOf(response),
    ...own,
    // An archive that has been verified was not cut short on its way.
    allowUnended: own?.allowUnended ?? (checksum ?? signers) !== undefined,
  });
}

async function fetchAndUnpack(
  url: string | URL,
  folder: string,
  options: DownloadAndUnpackOptions,
): Promise<DownloadAndUnpackResult> {
  const { saveAs } = options;
  if (saveAs !== undefined) {
    const result = await download(url, saveAs, options);
    return { ...result, unpacked: await unpackDownload(result, folder, options) };
  }
  if (typeof options.resume === 'number')
    throw new IllegalArgumentError('there is no saved archive to resume');

  return withSpool(async (spool) => {
    // The temporary file means nothing to the caller.
    const reword = (message: string): string => message.replace(`'${spool}'`, () => quoteUrl(url));
    const onWarning = (message: string): unknown => options.onWarning?.(reword(message));
    try {
      const result = await downloadToSpool(url, spool, options);
      const unpacked = result.unchanged
        ? { entries: 0, bytes: 0 }
        : await unpackDownload(result, folder, { ...options, onWarning });
      return { ...result, path: undefined, unpacked };
    } catch (error) {
      if (error instanceof Error && !(error instanceof TransferError)) error.message = reword(error.message);
      throw error;
    }
  });
}

/**
 * Downloads an archive and, once it is whole and its checksum holds, unpacks it into a folder.
 *
 * @example
 * await downloadAndUnpack(url, 'vendor/tool', { checksum: `${url}.sha256`, unpack: { strip: 1 } });
 */
export async function downloadAndUnpack(
  url: string | URL,
  folder: string,
  options: DownloadAndUnpackOptions = {},
): Promise<DownloadAndUnpackResult> {
  return holdLastCommands(url, { ...options, fail: true }, (rest) => fetchAndUnpack(url, folder, rest));
}
