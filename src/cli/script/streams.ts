import { decodeName, openInput } from '../../lib/io/index.js';
import type { RunOptions } from '../../lib/script/index.js';
import type { BaseCommand } from '../base-command.js';
import { CommandHost } from './host.js';
import { ScriptStdout } from './output.js';

/** The options that give a script the command's streams and signals. */
export function connectScript(command: BaseCommand): RunOptions {
  const { signal } = command;
  const host = new CommandHost(command);
  const stdout = new ScriptStdout(command.stdout, host);
  let hasWarned = false;
  const stderr = {
    write: (data: string | Uint8Array): void => {
      hasWarned = true;
      stdout.spill();
      command.stderr.text(typeof data === 'string' ? data : decodeName(data));
    },
  };

  /** Opens stdin only once the script asks for it. What the script has printed by then is its own prompt. */
  async function* readStdin(): AsyncGenerator<Buffer, void> {
    const input = await (stdout.hasShown || hasWarned ? openInput('-') : command.openInput());
    yield* input.chunks({ signal });
  }

  return { stdin: readStdin(), stdout, stderr, host, signal };
}
