import { escapeControls } from '../../lib/io/index.js';
import { listTasks, listWorkspaces } from '../../lib/process/index.js';
import type { BaseCommand } from '../base-command.js';
import type { TaskFlags } from './flags.js';

async function printRows<T extends { name: string }>(
  { stdout }: BaseCommand,
  rows: readonly T[],
  detail: (row: T) => string,
): Promise<void> {
  const width = rows.reduce((most, { name }) => Math.max(most, name.length), 0);
  for (const row of rows)
    await stdout.record(row, escapeControls(`${row.name.padEnd(width)}  ${detail(row)}`));
}

/** Prints the package's scripts, or the chosen workspaces in order. */
export async function printList(command: BaseCommand, flags: TaskFlags): Promise<void> {
  const { cwd, filter } = flags;
  if (!flags.recursive && !filter)
    return printRows(command, await listTasks({ cwd }), (task) => task.command);
  const onWarning = (message: string): Promise<void> => command.stderr.warn(message);
  const workspaces = await listWorkspaces({ cwd, filter, onWarning });
  return printRows(command, workspaces, ({ path }) => path);
}
