import { type BigIntStats, fstatSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { IllegalArgumentError, NotADirectoryError, toSundryError } from '../../errors/index.js';
import { attempt } from '../../errors/internal.js';
import { peekStatus, statusOf } from '../../fs/internal.js';
import {
  abortable,
  type ByteSink,
  callerSink,
  refuseInputAsOutput,
  writeFileSafely,
} from '../../io/index.js';
import type { ArchiveTaskOptions, ArchiveTotals } from '../types.js';
import { locateOperand } from './gather.js';
import { BlockOutput, UNCOMPRESSED } from './output.js';
import { type OwnFiles, writeTar } from './write.js';

export interface PackOptions extends ArchiveTaskOptions {
  /** The folder that relative paths start in. It has no bearing on the output's path. */
  cwd?: string | undefined;
  /** Default: whether the output's name ends in `.gz` or `.tgz`. */
  gzip?: boolean | undefined;
  /** Of gzip, from 0 (store) to 9 (smallest). Default: 6. */
  level?: number | undefined;
  /** Globs for what to leave out, with all below it: `*.log`, `node_modules`, `./build`, `cache/`. */
  exclude?: readonly string[] | undefined;
  /** Give the same bytes for the same content, whatever the times, owners, umask, hard links and order. */
  reproducible?: boolean | undefined;
  /** The time to store for every entry. Under `reproducible` the default is the start of 2000, UTC. */
  modified?: Date | undefined;
}

/** Takes an archive's bytes. With `fd`, the file behind it is kept out of the archive. */
export interface ArchiveSink extends ByteSink {
  readonly fd?: number | undefined;
}

/**
 * Packs files and folders as a tar archive, into a file, a sink or a Node stream, which is left open.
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
  const operands = typeof paths === 'string' ? [paths] : paths;
  checkOptions(options);
  if (typeof output === 'string') refuseOtherFormat(output);
  const { signal, level = 6, gzip = typeof output === 'string' && /\.t?gz$/i.test(output) } = options;
  const inputs = operands.map((operand) => locateOperand(operand, options.cwd || '.'));
  const target = typeof output === 'string' ? output : ((output as ArchiveSink).fd ?? undefined);
  if (target !== undefined) refuseInputAsOutput(target, inputs);
  const visible = statusOfOutput(target);
  if (options.dryRun) return writeTar(operands, undefined, { visible }, options);

  const encoder = gzip ? (await import('./gzip.js')).gzipEncoder(level) : UNCOMPRESSED;
  const writeTo = async (sink: ByteSink, own: OwnFiles): Promise<ArchiveTotals> => {
    const blocks = new BlockOutput(sink, encoder);
    try {
      return await writeTar(operands, blocks, own, options);
    } finally {
      await blocks.abandon();
    }
  };
  if (typeof output !== 'string') return writeTo(guardSink(output, signal), { visible });
  return writeFileSafely(output, (sink) => writeTo(sink, { visible, temporary: statusOfOutput(sink.fd) }), {
    signal,
  });
}

function checkOptions({ cwd, level = 6, modified }: PackOptions): void {
  if (!Number.isInteger(level) || level < 0 || level > 9)
    throw new IllegalArgumentError(`${level} is not a whole number from 0 to 9`, { argument: 'level' });
  if (modified && Number.isNaN(modified.getTime()))
    throw new IllegalArgumentError('the date is invalid', { argument: 'modified' });
  const action = 'cannot pack from';
  if (cwd !== undefined && !statusOf(cwd, { follow: true, action }).isDirectory())
    throw new NotADirectoryError(`${action} '${cwd}'`, { path: cwd });
}

/** A tar archive under such a name would fail only in the hands of whoever gets it. */
function refuseOtherFormat(path: string): void {
  const ending = /\.(zip|7z|rar|t?xz|t?bz2?|t?zst|lz4?|lzma|br)$/i.exec(path)?.[0];
  if (ending === undefined) return;
  throw new IllegalArgumentError(`cannot write '${path}': packing makes tar and tar.gz, not ${ending}`, {
    hint: 'end the name in .tar, .tar.gz or .tgz',
  });
}

function statusOfOutput(output: string | number | undefined): BigIntStats | undefined {
  if (typeof output === 'string') return peekStatus(output, { follow: true });
  return output === undefined
    ? undefined
    : attempt('cannot write the archive', undefined, () => fstatSync(output, { bigint: true }));
}

/** A caller's sink may throw anything, or stall for good. */
function guardSink(output: ByteSink | Writable, signal: AbortSignal | undefined): ByteSink {
  const sink = callerSink(output, 'cannot write the archive');
  return {
    async write(chunk) {
      try {
        await abortable(Promise.resolve(sink.write(chunk)), signal);
      } catch (error) {
        throw toSundryError(error, 'cannot write the archive');
      }
    },
  };
}
