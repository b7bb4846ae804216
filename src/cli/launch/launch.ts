import { restoreRawArguments } from '../raw-arguments.js';
import type { CommandLine } from '../translate/tool.js';
import { COMMAND_IDS, TOOL_NAMES } from './built.js';
import { loadChunk } from './chunks.js';
import type { Outcome } from './start.js';

interface CommandChunk {
  main(argv: string[]): Promise<Outcome | 'help' | 'version'>;
}

interface ToolChunk {
  main(argv: string[], runCommand: (line: CommandLine) => Promise<Outcome>): Promise<number>;
}

/** How many of the first words name a command. A stray word after a command with subcommands is a mistyped one. */
function commandLength([first, second]: CommandLine): number {
  if (first === undefined || first.includes(':')) return 0;
  if (COMMAND_IDS.includes(`${first}:${second}`)) return 2;
  const strayWord =
    second !== undefined && !second.startsWith('-') && COMMAND_IDS.some((id) => id.startsWith(`${first}:`));
  return COMMAND_IDS.includes(first) && !strayWord ? 1 : 0;
}

async function guide(argv: CommandLine): Promise<Outcome> {
  const { runGuide } = loadChunk('bundle/guide') as typeof import('./guide.js');
  return { status: await runGuide([...argv]) };
}

async function runCommand(argv: CommandLine): Promise<Outcome> {
  const words = argv.slice(0, commandLength(argv));
  if (words.length === 0) return guide(argv);
  const chunk = loadChunk(`bundle/commands/${words.join('-')}`) as CommandChunk;
  const result = await chunk.main(argv.slice(words.length));
  if (result === 'version') return guide(['--version']);
  return result === 'help' ? guide(['help', ...words]) : result;
}

async function launch(argv: string[]): Promise<number> {
  const [first = '', ...rest] = argv;
  if (first === 'help' && TOOL_NAMES.includes(rest[0] ?? '')) return launch([rest[0]!, '--help']);
  if (TOOL_NAMES.includes(first))
    return (loadChunk(`bundle/tools/${first}`) as ToolChunk).main(rest, runCommand);
  return (await runCommand(argv)).status;
}

// Every path has flushed its output by now, and a socket or stdin left open must not keep the process.
void launch(restoreRawArguments(process.argv.slice(2))).then((status) => process.exit(status));
