import { IllegalArgumentError } from '../../errors/index.js';
import type { PackFormat, PackOptions } from './options.js';

export const PACK_FORMATS: readonly PackFormat[] = ['tar', 'tar.gz', 'tar.zst', 'zip'];

function formatOfName(path: string): PackFormat {
  const ending = /\.(7z|rar|t?xz|t?bz2?|lz4?|lzma|br)$/i.exec(path)?.[0];
  // A tar archive under such a name would fail only in the hands of whoever gets it.
  if (ending !== undefined)
    throw new IllegalArgumentError(
      `cannot write '${path}': packing makes tar, tar.gz, tar.zst and zip, not ${ending}`,
      {
        hint: 'end the name in .tar, .tar.gz, .tar.zst or .zip',
      },
    );
  if (/\.zip$/i.test(path)) return 'zip';
  return /\.t?gz$/i.test(path) ? 'tar.gz' : /\.(t?zst|zstd)$/i.test(path) ? 'tar.zst' : 'tar';
}

export function chooseFormat(path: string | undefined, { format, gzip }: PackOptions): PackFormat {
  if (format !== undefined && !PACK_FORMATS.includes(format))
    throw new IllegalArgumentError(`'${format}' is not one of ${PACK_FORMATS.join(', ')}`, {
      argument: 'format',
    });
  const chosen = format ?? formatOfName(path ?? '');
  if (gzip === false && format === undefined && chosen === 'tar.gz') return 'tar';
  if (gzip && !['tar', 'tar.gz'].includes(chosen))
    throw new IllegalArgumentError(`a ${chosen} archive cannot be gzipped`);
  return gzip ? 'tar.gz' : chosen;
}
