import { closeSync, openSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { sep } from 'node:path';
import { SundryError } from '../../errors/index.js';
import { attempt, checkLimit } from '../../errors/internal.js';
import { Pacer } from '../../fs/internal.js';
import {
  type ByteSource,
  collect,
  decodeName,
  fileSink,
  openFile,
  pump,
  removeTemporary,
  temporaryPathBeside,
  trackTemporary,
  WorkerPool,
} from '../../io/index.js';
import { unended } from '../errors.js';
import { ENTRY_NAME_LIMIT } from '../limits.js';
import type { Member, ReadContext } from '../read/member.js';
import type { ArchiveEntry } from '../types.js';
import { ContentReader, findObstacle } from './content.js';
import { readDirectory } from './directory.js';
import { describeEntry } from './entry.js';
import { ZipFile } from './file.js';
import { DEFLATED, ENCRYPTED, LOCAL_HEADER, STORED, type ZipRecord } from './format.js';
import { type InflateBatch, inflateBatch } from './inflate-batch.js';
import { locateDirectory } from './locate.js';
import { readLocalRecords } from './unended.js';

/** Up to this size an entry is inflated whole, ahead of its turn. */
const SMALL_BYTES = 2 ** 20;
const BATCH_ENTRIES = 128;
const BATCHES_AHEAD = 32;
/** Less content is done before a thread has started. */
const BYTES_FOR_THREADS = 8 * 2 ** 20;

interface Item {
  record: ZipRecord;
  entry: ArchiveEntry;
  /** Whether its batch inflates it. */
  small: boolean;
}

function isSmall({ method, flags, size, compressedSize }: ZipRecord): boolean {
  const plain = (method === STORED || method === DEFLATED) && !(flags & ENCRYPTED);
  return plain && size <= SMALL_BYTES && compressedSize <= SMALL_BYTES;
}

/** Groups the entries that are wanted. Each group joins `groups` as its task is taken. */
function* batchesOf(
  file: ZipFile,
  items: Iterable<Item>,
  groups: Item[][],
  spare: ArrayBuffer[],
): Generator<InflateBatch, void> {
  let [group, bytes]: [Item[], number] = [[], 0];
  function close(): InflateBatch {
    const records = group
      .filter(({ small }) => small)
      .map(({ record: { offset, method, compressedSize, size, crc } }) => ({
        offset,
        method,
        compressedSize,
        size,
        crc,
      }));
    groups.push(group);
    [group, bytes] = [[], 0];
    return {
      fd: file.fd,
      fileSize: file.size,
      records,
      buffer: spare.pop() ?? Buffer.allocUnsafeSlow(SMALL_BYTES + 1).buffer,
    };
  }
  for (const item of items) {
    const size = item.small ? item.record.size : 0;
    if (group.length === BATCH_ENTRIES || bytes + size > SMALL_BYTES) yield close();
    group.push(item);
    bytes += size;
  }
  yield close();
}

/**
 * Reads a zip archive by its central directory.
 *
 * @param otherwise The error for a file that did not start as a zip, if it does not end as one either.
 */
async function* readZip(
  file: ZipFile,
  context: ReadContext,
  otherwise?: SundryError,
): AsyncGenerator<Member, void> {
  const { label, selects, nameDecoder: decoder } = context;
  const directory = locateDirectory(file);
  if (directory instanceof SundryError) throw directory;
  if (!directory && (otherwise || !context.allowUnended || !file.has(LOCAL_HEADER, 0)))
    throw otherwise ?? unended(label, 'has no central directory');
  const records = (): Iterable<ZipRecord> =>
    directory ? readDirectory(file, directory) : readLocalRecords(file);
  const pacer = new Pacer(context.signal);
  if (directory?.several) await context.onWarning?.(`${label} holds several zips, and only one is read`);
  if (directory?.comment?.length) await context.onComment?.(decodeName(directory.comment));

  let [entries, bytes] = [0, 0];
  for (const record of context.onForecast ? records() : []) {
    if (!selects || selects(describeEntry(record, { decoder })))
      context.onForecast!(++entries, (bytes += record.size));
    if (pacer.due) await pacer.breathe();
  }

  let guessed: string | undefined;
  function* items(): Generator<Item, void> {
    const rules = { decoder, onGuess: (name: string) => (guessed ??= name) };
    for (const record of records()) {
      const entry = describeEntry(record, rules);
      const needed = entry.type === 'symlink' || (entry.type === 'file' && context.readsContent === true);
      if (!selects || selects(entry)) yield { record, entry, small: needed && isSmall(record) };
    }
  }

  const contents = new ContentReader(file, context, directory?.wrapped ? directory.start : undefined);
  const pool = new WorkerPool({
    worker: 'inflate',
    perform: inflateBatch,
    backlog: BATCHES_AHEAD - 8,
    moved: ({ buffer }) => [buffer],
  });
  const groups: Item[][] = [];
  const spare: ArrayBuffer[] = [];
  try {
    if (entries > 2 && bytes >= BYTES_FOR_THREADS) pool.start();
    for await (const { buffer, failed } of pool.map(batchesOf(file, items(), groups, spare), BATCHES_AHEAD)) {
      let [at, index] = [0, 0];
      for (const { record, entry, small } of groups.shift()!) {
        const ready = small && !failed.includes(index++) ? [Buffer.from(buffer, at, record.size)] : undefined;
        if (small) at += record.size;
        const content = (): AsyncIterable<Uint8Array> | Buffer[] => ready ?? contents.read(record, entry);
        const obstacle = ready ? undefined : findObstacle(record);
        if (entry.type === 'symlink' && !obstacle) {
          checkLimit(ENTRY_NAME_LIMIT, record.size, label);
          const target = await collect(content(), ENTRY_NAME_LIMIT);
          entry.target = decoder?.(target) ?? decodeName(target);
        }
        context.onRead(record.offset, file.size);
        yield { entry, content, obstacle };
      }
      spare.push(buffer);
      if (pacer.due) await pacer.breathe();
    }
  } finally {
    await pool.close();
  }
  context.onRead(file.size, file.size);
  if (guessed !== undefined)
    await context.onWarning?.(
      `${label} has names that are not in ${decoder ? 'the given encoding' : 'UTF-8'}, such as '${guessed}'; if they are wrong, set --name-encoding`,
    );
}

export async function* readZipFile(
  path: string,
  context: ReadContext,
  otherwise?: SundryError,
): AsyncGenerator<Member, void> {
  const input = await openFile(path);
  try {
    yield* readZip(new ZipFile(input.fd, input.stats.size, context.label), context, otherwise);
  } finally {
    input.close();
  }
}

/** A zip archive is read from its end, so one that comes as a stream waits in a temporary file. */
export async function* readZipStream(
  source: ByteSource,
  context: ReadContext,
  otherwise?: SundryError,
): AsyncGenerator<Member, void> {
  const path = temporaryPathBeside(tmpdir() + sep);
  const fd = attempt('cannot write', path, () => openSync(path, 'wx+', 0o600));
  trackTemporary(path);
  try {
    // Deflate never adds as much as this, so an endless stream ends at the limit and no real archive does.
    const size = await pump(source, fileSink(fd, path), {
      onProgress: ({ bytes }) => context.onForecast?.(0, bytes / 2 - 2 ** 20),
    });
    yield* readZip(new ZipFile(fd, size, context.label), context, otherwise);
  } finally {
    closeSync(fd);
    removeTemporary(path);
  }
}
