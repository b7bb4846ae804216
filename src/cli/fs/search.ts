import type { BigIntStats } from 'node:fs';
import { toSundryError } from '../../lib/errors/index.js';
import { errorCodeOf } from '../../lib/errors/internal.js';
import { walk, type WalkEntry, type WalkOptions } from '../../lib/fs/index.js';
import { formatFileTime, Pacer, statusOf } from '../../lib/fs/internal.js';
import type { BaseCommand } from '../base-command.js';
import { Failures } from './operands.js';

export interface Query extends WalkOptions {
  acceptsEntry: (entry: WalkEntry) => boolean;
  /** Without it, no file's status is read. */
  acceptsStatus: ((status: BigIntStats) => boolean) | undefined;
}

export interface Found extends WalkEntry {
  status?: BigIntStats | undefined;
}

/** Looking at the clock or waiting for stdout once for each path would cost as much as finding it. */
const BATCH_ENTRIES = 256;

/** Yields in batches what a query finds below `root`, reporting failures and hearing signals on the way. */
export async function* search(
  command: BaseCommand,
  root: string,
  query: Query,
): AsyncGenerator<Found[], void> {
  const failures = new Failures(command);
  const pacer = new Pacer(command.signal);
  const entries = walk(root, { ...query, onError: failures.add });
  for (let more = true; more;) {
    const batch: Found[] = [];
    more = fillBatch(batch, entries, query, failures);
    yield batch;
    await failures.report();
    if (pacer.due) await pacer.breathe();
  }
}

/** Returns whether there may be more. */
function fillBatch(
  batch: Found[],
  entries: Iterator<WalkEntry, void>,
  query: Query,
  failures: Failures,
): boolean {
  const { acceptsEntry, acceptsStatus, followLinks } = query;
  for (let count = 0; count < BATCH_ENTRIES; count++) {
    const entry = entries.next().value;
    if (!entry) return false;
    if (!acceptsEntry(entry)) continue;
    if (!acceptsStatus) {
      batch.push(entry);
      continue;
    }
    try {
      const status = statusOf(entry.path, { follow: followLinks && entry.type !== 'symlink' });
      if (acceptsStatus(status)) batch.push({ ...entry, status });
    } catch (error) {
      // A file may have gone since its folder was read.
      if (errorCodeOf(error) !== 'ENOENT') failures.add(toSundryError(error));
    }
  }
  return true;
}

/** Prints each path followed by `end`, or under `--json` a record. */
export function printFound({ stdout }: BaseCommand, batch: readonly Found[], end: string): Promise<void> {
  const { json, isTerminal } = stdout;
  let text = '';
  for (const { path, type, status } of batch) {
    if (!json || !status) text += (isTerminal ? stdout.name(path) : path) + end;
    else
      text += `${JSON.stringify({ path, type, size: Number(status.size), modified: formatFileTime(status.mtimeNs) })}\n`;
  }
  return stdout.text(text);
}
