import type { Config } from '@oclif/core';
import { toSundryError } from '../../lib/errors/index.js';
import type { BaseCommand } from '../base-command.js';
import { ExitStatus } from '../errors.js';

export type CommandClass = (new (argv: string[], config: Config) => BaseCommand) & { id: string };

/**
 * The entry of each command's chunk. Loading oclif's configuration costs more than most commands' own work,
 * and the base command needs nothing from it.
 */
export async function start(Command: CommandClass, id: string, argv: string[]): Promise<number | 'help'> {
  Command.id = id;
  const command = new Command(argv, { bin: 'sundry' } as Config);
  process.on('uncaughtException', (error) => {
    void command.stderr.error(toSundryError(error)).then(() => process.exit(ExitStatus.failure));
  });
  // Node ends with status 0 when nothing is left to wait for, even in the middle of a command.
  process.exitCode = ExitStatus.failure;
  return command.execute();
}
