import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Every source file, as a path from the root with forward slashes. */
export function sourceFiles() {
  return readdirSync(`${root}src`, { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.endsWith('.d.ts'))
    .map((name) => `src/${name.replaceAll('\\', '/')}`)
    .sort();
}

/** Each command's id, such as `time:add`, with its source file. */
export function commandFiles() {
  const files = sourceFiles().filter((file) => file.startsWith('src/commands/'));
  return new Map(
    files.map((file) => [file.replace(/^src\/commands\/|(\/index)?\.ts$/g, '').replaceAll('/', ':'), file]),
  );
}
