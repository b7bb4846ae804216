import { type BigIntStats, closeSync, fsync, openSync, type Stats } from 'node:fs';
import { promisify } from 'node:util';
import { attempt, attemptAsync } from '../../errors/internal.js';
import {
  explainFailure,
  findReplaced,
  nativePath,
  openFile,
  removeTemporary,
  takeOverAccess,
} from '../../io/index.js';
import type { Job } from '../change/job.js';
import { applyAttributes, type CopyRules, initialMode } from './attributes.js';
import { copyData } from './data.js';

/** A file on its way. */
export interface CopyItem {
  source: string;
  /** Where it is being written. */
  path: string;
  /** The name that it will have, for messages. */
  destination: string;
}

export interface FileCopy extends CopyItem {
  status: BigIntStats;
  /** The path to take in the end, where the destination is a link to write through. */
  target?: string | undefined;
  /** The file that it will replace, whose access it takes unless the rules say otherwise. */
  replaced?: Stats | undefined;
  /** Whether that goes for a file that comes meanwhile too. */
  inherits?: boolean | undefined;
  /** Whether it is all that there is to copy, so that progress has a total. */
  alone?: boolean | undefined;
}

const ACTION = 'cannot write';

function create(
  { path, destination, target = destination, status, replaced }: FileCopy,
  rules: CopyRules,
): number {
  try {
    return openSync(nativePath(path), 'wx', replaced ? 0o600 : initialMode(status, rules));
  } catch (error) {
    throw explainFailure(error, target, ACTION, destination);
  }
}

/** Copies the content of anything readable to a new path, and leaves nothing there if it fails. */
export async function copyContent(file: FileCopy, rules: CopyRules, job: Job): Promise<void> {
  const { source, path, destination, target = destination, status, replaced, alone } = file;
  const step = <T>(call: () => T): T => attempt(ACTION, destination, call);
  const input = await openFile(source);
  let fd: number | undefined;
  try {
    const output = (fd = create(file, rules));
    try {
      const takeOver = (old: Stats | undefined): void =>
        old && step(() => takeOverAccess({ fd: output, path }, { path: target, status: old }, destination));
      takeOver(replaced);
      await copyData({ input, output, destination, alone }, job);
      // The target may have come, or have been closed to others, in that time.
      if (file.inherits) takeOver(findReplaced(target, replaced));
      step(() => applyAttributes({ fd: output, path }, source, status, rules));
      if (rules.sync) await attemptAsync(ACTION, destination, () => promisify(fsync)(output));
    } finally {
      step(() => closeSync(output));
    }
  } catch (error) {
    if (fd !== undefined) removeTemporary(path);
    throw error;
  } finally {
    input.close();
  }
}
