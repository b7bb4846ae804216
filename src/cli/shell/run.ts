import { runShell, type ShellOptions } from '../../lib/shell/internal.js';
import { tools } from './tools.js';

/** Runs the text of a script with Sundry's tools, and gives its status. */
export function runWithTools(text: string, options: ShellOptions = {}): Promise<number> {
  return runShell(text, { tools, ...options });
}
