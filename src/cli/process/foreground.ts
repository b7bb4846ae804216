import { IllegalArgumentError } from '../../lib/errors/index.js';
import { type ProgramOptions, type ProgramResult, startProgram } from '../../lib/process/index.js';
import { statusOfStartError } from '../../lib/process/internal.js';
import type { BaseCommand } from '../base-command.js';
import { prepareForPrograms } from './lifetime.js';

/** These ask a program to reload or to report. Left alone, they would end this process or start its debugger. */
const RELAYED: readonly NodeJS.Signals[] =
  process.platform === 'win32' ? [] : ['SIGQUIT', 'SIGUSR1', 'SIGUSR2'];

/**
 * Runs a program on the command's own streams, and stops what it leaves behind unless it succeeds. If it cannot
 * be started, that is reported with the shell's status, and there is no result.
 */
export async function runInForeground(
  command: BaseCommand,
  words: readonly string[],
  { onExit, ...options }: ProgramOptions & { onExit?: () => void } = {},
): Promise<ProgramResult | undefined> {
  const { signal } = command;
  prepareForPrograms(options.grace);
  const program = await startProgram(words, { ...options, signal }).catch((error: unknown) => {
    const isAboutProgram =
      !(error instanceof IllegalArgumentError) && (error as { path?: string }).path === words[0];
    if (!isAboutProgram) throw error;
    return command.fail(error, statusOfStartError(error));
  });
  if (!program) return undefined;

  const relay = (name: NodeJS.Signals): void => void (program.running && process.kill(program.pid, name));
  for (const name of RELAYED) process.on(name, relay);
  const result = await program.ended;
  onExit?.();
  if (result.status !== 0 || signal.aborted) await program.stop();
  for (const name of RELAYED) process.off(name, relay);
  return result;
}
