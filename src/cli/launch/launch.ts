import { loadChunk } from './chunks.js';

/** Every command's id, such as `time:add`. The build fills it in. */
declare const COMMAND_IDS: string[];

interface CommandChunk {
  main(argv: string[]): Promise<number | 'help'>;
}

/** How many of the first words name a command. A stray word after a command with subcommands is a mistyped one. */
function commandLength([first, second]: string[]): number {
  if (first === undefined || first.includes(':')) return 0;
  if (COMMAND_IDS.includes(`${first}:${second}`)) return 2;
  const strayWord =
    second !== undefined && !second.startsWith('-') && COMMAND_IDS.some((id) => id.startsWith(`${first}:`));
  return COMMAND_IDS.includes(first) && !strayWord ? 1 : 0;
}

/** Help, completion and mistyped commands need all of oclif, which is loaded from the unbundled build. */
async function guide(argv: string[]): Promise<number> {
  const path = '../cli/launch/guide.js';
  const { runGuide } = (await import(path)) as typeof import('./guide.js');
  return runGuide(argv);
}

async function launch(argv: string[]): Promise<number> {
  const words = argv.slice(0, commandLength(argv));
  if (words.length === 0) return guide(argv);
  const chunk = loadChunk(`commands/${words.join('-')}`) as CommandChunk;
  const result = await chunk.main(argv.slice(words.length));
  return result === 'help' ? guide(['help', ...words]) : result;
}

// Both paths have flushed their output by now, and a socket or stdin left open must not keep the process.
void launch(process.argv.slice(2)).then((status) => process.exit(status));
