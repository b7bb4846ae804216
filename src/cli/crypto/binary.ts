import type { BaseCommand } from '../base-command.js';
import { UsageError } from '../errors.js';

export function refuseBinaryOnTerminal(command: BaseCommand, output: string | undefined, hint: string): void {
  if ((output ?? '-') === '-' && command.stdout.isTerminal)
    throw new UsageError('binary data would garble the terminal', { hint });
}
