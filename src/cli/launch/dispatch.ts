import { runTool } from '../translate/run.js';
import type { CommandLine, CommandStep } from '../translate/steps.js';
import { COMMAND_IDS } from './built.js';
import { findCommand, findTool } from './registry.js';
import { type Outcome, start } from './start.js';

/** The id that the first words name. A stray word after a command with subcommands is a mistyped one. */
export function commandIdOf([first, second]: CommandLine): string | undefined {
  if (first === undefined || first.includes(':')) return undefined;
  if (COMMAND_IDS.includes(`${first}:${second}`)) return `${first}:${second}`;
  const strayWord =
    second !== undefined && !second.startsWith('-') && COMMAND_IDS.some((id) => id.startsWith(`${first}:`));
  return COMMAND_IDS.includes(first) && !strayWord ? first : undefined;
}

async function guide(argv: CommandLine): Promise<Outcome> {
  const { runGuide } = loadChunk('bundle/guide') as typeof import('./guide.js');
  return { status: await runGuide([...argv]) };
}

async function runCommand({ line, options }: CommandStep): Promise<Outcome> {
  const id = commandIdOf(line);
  if (id === undefined) return guide(line);
  const words = id.split(':');
  const result = await start(findCommand(id), id, line.slice(words.length), options);
  if (result === 'version') return guide(['--version']);
  return result === 'help' ? guide(['help', ...words]) : result;
}

/** Runs what follows `sundry` on a command line, in the current context. Returns the exit status. */
export async function dispatch(argv: CommandLine): Promise<number> {
  const [first = '', ...rest] = argv;
  if (first === 'help' && findTool(rest[0] ?? '')) return dispatch([rest[0]!, '--help']);
  const tool = findTool(first);
  return tool ? runTool(first, tool, rest, runCommand) : (await runCommand({ line: argv })).status;
}
