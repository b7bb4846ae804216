import { FileNotFoundError, type SundryError } from '../../errors/index.js';
import { type Input, openFile, type TaskOptions } from '../../io/index.js';
import { type HashOutcome, hashRuns } from '../files/hasher.js';
import type { HashJob } from '../files/shared-run.js';
import type { HashAlgorithm } from '../hash/algorithms.js';
import type { HashOptions } from '../hash/hash.js';
import { baseName, subjectOfName } from './clues.js';
import { locateBeside, locateListed } from './locate.js';
import {
  type ChecksumEntry,
  type ChecksumListOptions,
  type ChecksumProblem,
  ListReader,
  type Reading,
} from './reader.js';
import { type ListSourceOptions, readListLines } from './source.js';

export interface CheckOptions
  extends Omit<ChecksumListOptions, 'name'>, ListSourceOptions, HashOptions, TaskOptions {}

/** `listed` is the path in the list, where the file was found beside the list instead. */
type NamedEntry = ChecksumEntry & { readonly path: string; readonly listed?: string };

/** What became of one line of a list. `actual` is in hex. */
export type CheckResult =
  | (NamedEntry & { status: 'ok' | 'failed'; actual: string })
  | (NamedEntry & { status: 'missing' | 'unreadable'; error: SundryError })
  | (ChecksumProblem & { status: 'malformed' });

/** A list for one file is never longer. */
const SHORT_LIST_BYTES = 64 * 1024;

function judge(
  { path, algorithm, hex, line, assumed, listed }: NamedEntry,
  { digests, error }: HashOutcome,
): CheckResult {
  if (error) {
    const status = error instanceof FileNotFoundError ? 'missing' : 'unreadable';
    return { path, algorithm, hex, line, status, error };
  }
  const actual = digests![0]!.hex;
  const result: CheckResult = { path, algorithm, hex, line, status: 'ok', actual };
  if (listed !== undefined) Object.assign(result, { listed });
  return actual === hex ? result : { ...result, status: 'failed', assumed };
}

/** A short list comes as one batch, which shows whether it is for one file. */
async function* readBatches(
  list: Input,
  options: CheckOptions,
  isShort: boolean,
): AsyncGenerator<Reading[], void> {
  const reader = new ListReader({ ...options, name: list.path });
  let held: Reading[] = [];
  for await (const lines of readListLines(list, options)) {
    if (isShort) held = held.concat(reader.read(lines));
    else yield reader.read(lines);
  }
  yield held.concat(reader.end());
}

function namesOneFile(readings: Reading[]): boolean {
  return new Set(readings.flatMap((reading) => ('path' in reading ? [reading.path] : []))).size === 1;
}

/** {@link checkChecksums} in batches. With `stdin`, an entry for `-` is checked against stdin. */
export async function* checkListBatches(
  list: Input,
  options: CheckOptions & { stdin?: boolean },
): AsyncGenerator<CheckResult[], void> {
  const isShort = (list.size ?? Infinity) <= SHORT_LIST_BYTES && list.path !== '-';
  const subject = subjectOfName(list.path);
  const alone: Partial<Record<HashAlgorithm, HashAlgorithm[]>> = {};
  const waiting: NamedEntry[] = [];
  const malformed: CheckResult[] = [];

  function locate(entry: ChecksumEntry, listed: string, isOnlyFile: boolean): NamedEntry {
    const path = locateListed(listed);
    const isSubject = subject !== undefined && baseName(subject) === baseName(path);
    const beside = isOnlyFile || isSubject ? locateBeside(path, list.path) : path;
    if (beside !== path) return { ...entry, path: beside, listed };
    return path === listed ? (entry as NamedEntry) : { ...entry, path };
  }

  async function* listJobs(): AsyncGenerator<HashJob[], void> {
    for await (const readings of readBatches(list, options, isShort)) {
      const isOnlyFile = isShort && namesOneFile(readings);
      const jobs: HashJob[] = [];
      for (const reading of readings) {
        if ('reason' in reading || reading.path === undefined) {
          const reason = 'reason' in reading ? reading.reason : 'it names no file';
          malformed.push({ line: reading.line, reason, status: 'malformed' });
        } else {
          const entry = locate(reading, reading.path, isOnlyFile);
          const { path, algorithm } = entry;
          waiting.push(entry);
          const kind = options.stdin && path === '-' ? 'stdin' : undefined;
          jobs.push({ path, algorithms: (alone[algorithm] ??= [algorithm]), kind });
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
 * Checks each file that a checksum list names, from the current folder, and yields a result for every entry and
 * every line that cannot be read. A list has passed only if there were results and all were `ok`. With `signers`,
 * it first throws a `SignatureError` unless one of them has signed the list.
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
