import type { Config } from '@oclif/core';
import { type SundryError, toSundryError } from '../../lib/errors/index.js';
import type { BaseCommand } from '../base-command.js';
import { ExitStatus } from '../errors.js';

export type CommandClass = (new (argv: string[], config: Config) => BaseCommand) & { id: string };

export interface Outcome {
  status: number;
  errors?: readonly SundryError[];
}

/**
 * The entry of each command's chunk. Loading oclif's configuration costs more than most commands' own work,
 * and the base command needs nothing from it.
 */
export async function start(
  Command: CommandClass,
  id: string,
  argv: string[],
): Promise<Outcome | 'help' | 'version'> {
  Command.id = id;
  const command = new Command(argv, { bin: 'sundry' } as Config);
  // A tool's line may be several commands, and each takes over from the one before.
  process.removeAllListeners('uncaughtException');
  process.on('uncaughtException', (error) => {
    void command.stderr.error(toSundryError(error)).then(() => process.exit(ExitStatus.failure));
  });
  // Node ends with status 0 when nothing is left to wait for, even in the middle of a command.
  process.exitCode = ExitStatus.failure;
  const status = await command.execute();
  return typeof status === 'string' ? status : { status, errors: command.stderr.errors };
}
