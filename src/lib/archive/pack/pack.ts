import { type BigIntStats, fstatSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { IllegalArgumentError, NotADirectoryError } from '../../errors/index.js';
import { attempt } from '../../errors/internal.js';
import { peekStatus, statusOf } from '../../fs/internal.js';
import { type ByteSink, refuseInputAsOutput, writeFileSafely } from '../../io/index.js';
import { BlockOutput, UNCOMPRESSED } from '../codecs/block-output.js';
import { levelFor, loadEncoder } from '../codecs/encode.js';
import { guardSink } from '../output.js';
import { tarWriter } from '../tar/write.js';
import type { ArchiveTotals } from '../types.js';
import { chooseFormat } from './format.js';
import { locateOperand } from './gather.js';
import type { PackFormat, PackOptions } from './options.js';
import { type OwnFiles, writeEntries } from './write.js';
import type { ArchiveWriter } from './writer.js';

const ACTION = 'cannot write the archive';

/** Takes an archive's bytes. With `fd`, the file behind it is kept out of the archive. */
export interface ArchiveSink extends ByteSink {
  readonly fd?: number | undefined;
}

/**
 * Packs files and folders as a tar or zip archive, into a file, a sink or a Node stream, which is left open.
 * A file is replaced only by a whole archive: if any path cannot be read, the call fails with its error, or with
 * `TaskErrors` for several.
 *
 * @example
 * await pack(['dist', 'README.md'], 'release.tar.gz', { exclude: ['*.map'], reproducible: true });
 */
export async function pack(
  paths: string | readonly string[],
  output: string | ArchiveSink | Writable,
  options: PackOptions = {},
): Promise<ArchiveTotals> {
  const { signal } = options;
  const operands = typeof paths === 'string' ? [paths] : paths;
  const path = typeof output === 'string' ? output : undefined;
  const format = chooseFormat(path, options);
  const level = levelFor(format === 'tar.zst' ? 'zstd' : 'gzip', options.level);
  checkOptions(options, format === 'zip' && path !== undefined);
  const inputs = operands.map((operand) => locateOperand(operand, options.cwd || '.'));
  const target = path ?? (output as ArchiveSink).fd ?? undefined;
  // A second run of `zip a.zip *` names the zip too.
  if (target !== undefined && !options.update) refuseInputAsOutput(target, inputs);
  const visible = statusOfOutput(target);
  if (options.dryRun) return writeEntries(operands, format, undefined, { visible }, options);

  const writeTo = async (sink: ByteSink, own: OwnFiles): Promise<ArchiveTotals> => {
    const earlier = options.update && visible?.isFile() ? path : undefined;
    const status = own.temporary ?? visible;
    const isPipe = status !== undefined && (status.isFIFO() || status.isSocket());
    const writer = await openWriter(sink, format, { ...options, level, isPipe }, earlier);
    try {
      return await writeEntries(operands, format, writer, own, options);
    } finally {
      await writer.close();
    }
  };
  if (typeof output !== 'string') return writeTo(guardSink(output, ACTION, signal), { visible });
  return writeFileSafely(output, (sink) => writeTo(sink, { visible, temporary: statusOfOutput(sink.fd) }), {
    signal,
  });
}

/** @param earlier A zip whose entries are to be kept. */
async function openWriter(
  sink: ByteSink,
  format: PackFormat,
  options: PackOptions & { level: number; isPipe: boolean },
  earlier: string | undefined,
): Promise<ArchiveWriter> {
  const { level, isPipe, signal, onEntry, reproducible = false } = options;
  if (format === 'zip') {
    const { ZipWriter } = await import('../zip/write.js');
    const kept =
      earlier === undefined
        ? undefined
        : await (await import('../zip/earlier.js')).openEarlier(earlier, signal);
    return new ZipWriter(new BlockOutput(sink, UNCOMPRESSED), {
      level,
      inUtc: reproducible,
      onEntry,
      earlier: kept,
    });
  }
  const encoder =
    format === 'tar'
      ? UNCOMPRESSED
      : await loadEncoder(format === 'tar.gz' ? 'gzip' : 'zstd', level, signal, reproducible);
  return tarWriter(new BlockOutput(sink, encoder, isPipe), onEntry);
}

function checkOptions({ cwd, modified, update, uid = 0, gid = 0 }: PackOptions, isZipFile: boolean): void {
  for (const [argument, id] of Object.entries({ uid, gid }))
    if (id !== id >>> 0)
      throw new IllegalArgumentError(`${id} is not a whole number from 0 to 2^32 - 1`, { argument });
  if (modified && Number.isNaN(modified.getTime()))
    throw new IllegalArgumentError('the date is invalid', { argument: 'modified' });
  if (update && !isZipFile) throw new IllegalArgumentError('only a zip in a file can be updated');
  const action = 'cannot pack from';
  if (cwd !== undefined && !statusOf(cwd, { follow: true, action }).isDirectory())
    throw new NotADirectoryError(`${action} '${cwd}'`, { path: cwd });
}

function statusOfOutput(output: string | number | undefined): BigIntStats | undefined {
  if (typeof output === 'string') return peekStatus(output, { follow: true });
  return output === undefined
    ? undefined
    : attempt(ACTION, undefined, () => fstatSync(output, { bigint: true }));
}
