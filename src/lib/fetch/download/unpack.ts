import type { ArchiveTotals, UnpackOptions } from '../../archive/index.js';
import { IllegalArgumentError } from '../../errors/index.js';
import { TransferError } from '../errors.js';
import { quoteUrl } from '../secrets.js';
import { download, downloadToSpool, withSpool } from './download.js';
import { holdLastCommands } from './last-commands.js';
import type { DownloadOptions, DownloadResult } from './options.js';

export interface DownloadAndUnpackOptions extends Omit<DownloadOptions, 'includeHeaders' | 'fail'> {
  /** Keep the archive at this path. Default: it passes through the system's temporary folder. */
  saveAs?: string | undefined;
  /** What `unpack` of `sundry/archive` takes, such as `strip`. */
  unpack?: UnpackOptions | undefined;
}

export interface DownloadAndUnpackResult extends DownloadResult {
  unpacked: ArchiveTotals;
}

async function fetchAndUnpack(
  url: string | URL,
  folder: string,
  options: DownloadAndUnpackOptions,
): Promise<DownloadAndUnpackResult> {
  const { saveAs, signal, onWarning } = options;
  const open = async (result: DownloadResult): Promise<DownloadAndUnpackResult> => {
    const { unpack } = await import('../../archive/index.js');
    return {
      ...result,
      unpacked: await unpack(result.path!, folder, { signal, onWarning, ...options.unpack }),
    };
  };
  if (saveAs !== undefined) return open(await download(url, saveAs, options));
  if (typeof options.resume === 'number')
    throw new IllegalArgumentError('there is no saved archive to resume');

  return withSpool(async (spool) => {
    try {
      const result = await downloadToSpool(url, spool, options);
      if (result.unchanged) return { ...result, path: undefined, unpacked: { entries: 0, bytes: 0 } };
      return { ...(await open(result)), path: undefined };
    } catch (error) {
      // The temporary file means nothing to the caller.
      if (error instanceof Error && !(error instanceof TransferError))
        error.message = error.message.replace(`'${spool}'`, () => quoteUrl(url));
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
