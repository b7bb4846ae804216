import { SundryError } from '../../lib/errors/index.js';
import { formatSaved, SCRIPT_SIZE_LIMIT } from '../../lib/script/internal.js';
import type { BaseCommand } from '../base-command.js';
import { ExitStatus } from '../errors.js';

/** Rewrites a script, or for `-` prints it. With `check` it only names a script that would change. */
export async function formatFile(command: BaseCommand, path: string, check: boolean): Promise<void> {
  const name = path === '-' ? '<stdin>' : path;
  const input = await command.openInput(path);
  const saved = await input.readAll(SCRIPT_SIZE_LIMIT, { signal: command.signal });
  const formatted = formatSaved(saved, name);
  const changed = !formatted.equals(saved);
  if (check) {
    if (!changed) return;
    command.exitStatus ||= ExitStatus.failure;
    return command.stdout.record({ file: name, formatted: false }, command.stdout.name(name));
  }
  if (path !== '-' && !input.stats.isFile())
    throw new SundryError(`cannot rewrite '${path}': it is not a regular file`, {
      hint: 'give it on stdin, as -',
    });
  if (changed || path === '-') await command.writeOutput(path, (sink) => sink.write(formatted));
}
