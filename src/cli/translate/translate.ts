import { toSundryError } from '../../lib/errors/index.js';
import { UsageError } from '../errors.js';
import type { Surroundings } from './line.js';
import { scanToolLine } from './scan.js';
import type { CommandLine, Tool } from './tool.js';

/** Sundry's lines for a tool's. Throws a `UsageError` for one that has none. */
export function translateLine(
  name: string,
  tool: Tool,
  argv: readonly string[],
  surroundings: Surroundings = process,
): readonly CommandLine[] | 'help' | 'version' {
  try {
    const line = scanToolLine(tool, argv, surroundings);
    return typeof line === 'string' ? line : tool.translate(line);
  } catch (cause) {
    const { message, hint } = toSundryError(cause);
    const nearest = `the nearest command is 'sundry ${tool.commands[0]}'`;
    throw new UsageError(`${name}: ${message}`, {
      hint: hint?.includes('sundry ') ? hint : `${hint ?? `see 'sundry ${name} --help'`}; ${nearest}`,
      cause,
    });
  }
}

function quote(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  // Double quotes mean the same to cmd.exe, as long as nothing in them is special to either shell.
  if (process.platform === 'win32' && !/["$`%!]|\\$/.test(word)) return `"${word}"`;
  return `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** Lines as a shell script. */
export function showLines(lines: readonly CommandLine[], { keepGoing }: Tool): string {
  if (lines.length === 0) return '# There is nothing to do.';
  return lines.map((words) => ['sundry', ...words].map(quote).join(' ')).join(keepGoing ? '\n' : ' &&\n');
}
