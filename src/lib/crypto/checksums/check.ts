import { FileNotFoundError, type SundryError } from '../../errors/index.js';
import { peekStatus } from '../../fs/internal.js';
import {
  decodeText,
  type Input,
  openFile,
  readLineBatches,
  type TaskOptions,
  TEXT_FILE_LIMIT,
} from '../../io/index.js';
import type { HashJob } from '../files/shared-run.js';
import { type HashOutcome, hashRuns } from '../files/hasher.js';
import { HASH_ALGORITHMS } from '../hash/algorithms.js';
import type { HashOptions } from '../hash/hash.js';
import {
  type ChecksumEntry,
  type ChecksumListOptions,
  type ChecksumProblem,
  createLineReader,
} from './parse.js';

export interface CheckOptions extends Omit<ChecksumListOptions, 'name'>, HashOptions, TaskOptions {}

type NamedEntry = ChecksumEntry & { readonly path: string };

/** What became of one line of a list. `actual` is in hex. */
export type CheckResult =
  | (NamedEntry & { status: 'ok' | 'failed'; actual: string })
  | (NamedEntry & { status: 'missing' | 'unreadable'; error: SundryError })
  | (ChecksumProblem & { status: 'malformed' });

/** Either makes a run of a few thousand files. */
const CHUNK_BYTES = 256 * 1024;
const ZERO_RUN_LENGTH = 2048;

async function* readRecords(list: Input, { zero, signal }: CheckOptions): AsyncGenerator<string[], void> {
  if (!zero) return yield* readLineBatches(list.chunks({ signal, chunkSize: CHUNK_BYTES }));
  const records = decodeText(await list.readAll(TEXT_FILE_LIMIT, { signal })).split('\0');
  for (let at = 0; at < records.length; at += ZERO_RUN_LENGTH) yield records.slice(at, at + ZERO_RUN_LENGTH);
}

/** `echo DIGEST name > list` in cmd.exe leaves a blank after the name. A file that really has one comes first. */
function withoutStrayBlanks(path: string): string {
  const trimmed = path.trimEnd();
  return trimmed !== path && !peekStatus(path) && peekStatus(trimmed) ? trimmed : path;
}

function judge({ path, algorithm, hex, line }: NamedEntry, { digests, error }: HashOutcome): CheckResult {
  if (error) {
    const status = error instanceof FileNotFoundError ? 'missing' : 'unreadable';
    return { path, algorithm, hex, line, status, error };
  }
  const actual = digests![0]!.hex;
  return { path, algorithm, hex, line, status: actual === hex ? 'ok' : 'failed', actual };
}

/** {@link checkChecksums} in batches. With `stdin`, an entry for `-` is checked against stdin. */
export async function* checkListBatches(
  list: Input,
  options: CheckOptions & { stdin?: boolean },
): AsyncGenerator<CheckResult[], void> {
  const readLine = createLineReader({ ...options, name: list.path });
  const alone = Object.fromEntries(HASH_ALGORITHMS.map((algorithm) => [algorithm, [algorithm]]));
  const waiting: NamedEntry[] = [];
  const malformed: CheckResult[] = [];

  async function* listJobs(): AsyncGenerator<HashJob[], void> {
    for await (const lines of readRecords(list, options)) {
      const jobs: HashJob[] = [];
      for (const read of lines.map(readLine)) {
        if (!read) continue;
        if ('reason' in read || read.path === undefined) {
          const reason = 'reason' in read ? read.reason : 'it names no file';
          malformed.push({ line: read.line, reason, status: 'malformed' });
        } else {
          const path = withoutStrayBlanks(read.path);
          waiting.push({ ...read, path });
          const kind = options.stdin && path === '-' ? 'stdin' : undefined;
          jobs.push({ path, algorithms: alone[read.algorithm]!, kind });
        }
      }
      yield jobs;
    }
  }

  for await (const outcomes of hashRuns(listJobs(), options)) {
    const judged = waiting.splice(0, outcomes.length).map((entry, i) => judge(entry, outcomes[i]!));
    yield malformed.splice(0).concat(judged);
  }
}

/**
 * Checks each file that a checksum list names, from the current folder, and yields a result for every line
 * that is not blank or a comment. A list has passed only if there were results and all were `ok`.
 *
 * @example
 * for await (const { status, line } of checkChecksums('SHA256SUMS')) if (status !== 'ok') console.error(line, status);
 */
export async function* checkChecksums(
  listPath: string,
  options: CheckOptions = {},
): AsyncGenerator<CheckResult, void> {
  for await (const batch of checkListBatches(await openFile(listPath), options)) yield* batch;
}
