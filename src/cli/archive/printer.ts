import type { ArchiveEntry, UnpackOptions } from '../../lib/archive/index.js';
import type { BaseCommand } from '../base-command.js';
import { describeInFull, printEntry } from './entries.js';

/** What `fs unpack` has been asked to do. */
export interface UnpackJob {
  mode: 'list' | 'print' | 'test' | 'unpack';
  verbose: boolean;
  strip: number | undefined;
  /** The archive and the folder, as they were typed. */
  archive: string;
  directory: string | undefined;
  /** Whether only some entries are taken. */
  selects: boolean;
}

/** Prints the course of a job in one tool's manner. */
export interface Printer {
  callbacks: Pick<UnpackOptions, 'onComment' | 'onEntry' | 'onOutcome'>;
  list(entry: ArchiveEntry): Promise<void>;
  start?(): Promise<void> | undefined;
  /** Unless the job was broken off. */
  finish?(): Promise<void> | undefined;
}

export function printAsSundry({ stdout, stderr }: BaseCommand, { mode, verbose }: UnpackJob): Printer {
  const printer: Printer = {
    callbacks: {},
    list: (entry) => printEntry(stdout, entry, verbose ? describeInFull(entry) : entry.path),
  };
  if (mode === 'print') printer.callbacks.onEntry = verbose ? ({ path }) => stderr.note(path) : undefined;
  else if (verbose || stdout.json) printer.callbacks.onEntry = (entry) => printEntry(stdout, entry);
  return printer;
}
