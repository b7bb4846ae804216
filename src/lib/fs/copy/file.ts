import type { BigIntStats, Stats } from 'node:fs';
import { attempt } from '../../errors/internal.js';
import { Draft, namesDescriptor, openFile } from '../../io/index.js';
import type { Job } from '../change/job.js';
import { applyAttributes, type CopyRules, initialMode } from './attributes.js';
import { copyData } from './data.js';
import { readIfSmall, type SmallFile, writeSmall } from './small-file.js';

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

function tryReadingSmall({ source, status }: FileCopy): SmallFile | undefined {
  // On macOS, opening a descriptor's name shares its offset, so a try that fails would use its bytes up.
  if (!status.isFile() || namesDescriptor(source)) return undefined;
  try {
    return readIfSmall(source);
  } catch {
    // Opening it in the usual way gives the proper error.
    return undefined;
  }
}

/** Copies the content of anything readable to a new path, and leaves nothing there if it fails. */
export async function copyContent(file: FileCopy, rules: CopyRules, job: Job): Promise<void> {
  const { source, path, destination, target = destination, status, replaced, alone } = file;
  const small = tryReadingSmall(file);
  const input = small ? undefined : await openFile(source);
  let draft: Draft | undefined;
  try {
    const mode = initialMode(status, rules);
    const output = (draft = new Draft(target, { mode, name: destination, staged: { path, replaced } }));
    if (small) {
      attempt(ACTION, destination, () => writeSmall(output.fd, small));
      job.advance(small.bytes.length, 0, alone ? 0 : undefined);
    }
    if (input) await copyData({ input, output: output.fd, destination, alone }, job);
    if (file.inherits) output.refreshAccess();
    attempt(ACTION, destination, () => applyAttributes(output, source, status, rules));
    if (rules.sync) await output.sync();
    output.close();
  } catch (error) {
    draft?.discard();
    throw error;
  } finally {
    input?.close();
  }
}
