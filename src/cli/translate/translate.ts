import { toSundryError } from '../../lib/errors/index.js';
import { UsageError } from '../errors.js';
import type { Surroundings } from './line.js';
import { scanToolLine } from './scan.js';
import type { CommandLine, Tool } from './tool.js';

export interface Translation {
  lines: readonly CommandLine[];
  /** Environment variables that the lines read. */
  secrets: Readonly<Record<string, string>>;
}

/** Sundry's lines for a tool's. Throws a `UsageError` for one that has none. */
export function translateLine(
  name: string,
  tool: Tool,
  argv: readonly string[],
  surroundings: Surroundings = process,
): Translation | 'help' | 'version' {
  try {
    const line = scanToolLine(tool, argv, surroundings);
    return typeof line === 'string'
      ? line
      : { lines: tool.translate(line), secrets: tool.secrets?.(line) ?? {} };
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

/** A translation as a shell script, with `...` for each secret. */
export function showTranslation({ lines, secrets }: Translation, { keepGoing }: Tool): string {
  if (lines.length === 0) return '# There is nothing to do.';
  const start = [...Object.keys(secrets).map((name) => `${name}=...`), 'sundry'];
  return lines.map((words) => [...start, ...words].map(quote).join(' ')).join(keepGoing ? '\n' : ' &&\n');
}
