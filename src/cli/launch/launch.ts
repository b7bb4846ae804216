import { COMMAND_IDS, TOOL_NAMES } from './built.js';
import { loadChunk, useCodeCache } from './chunks.js';

export { loadChunk };

/** Runs the process's command line. */
export function launch(): void {
  const [first = '', second] = process.argv.slice(2);
  const names = [`${first}:${second}`, first];
  useCodeCache(names.find((name) => COMMAND_IDS.includes(name) || TOOL_NAMES.includes(name)) ?? 'guide');
  const core = loadChunk('bundle/core') as { './src/cli/launch/main.ts': typeof import('./main.js') };
  core['./src/cli/launch/main.ts'].main();
}
