import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { readCodeCache, writeCodeCache } from './code-cache.js';

type ChunkFunction = (
  module: { exports: unknown },
  require: NodeJS.Require,
  loadChunk: (name: string) => unknown,
  filename: string,
) => void;

const loaded = new Map<string, unknown>();
const uncached: { name: string; source: Buffer; script: Script }[] = [];

/** By the end of a run that worked, V8 has compiled the functions that the next run will want. */
function fillCache(status: number): void {
  if (status > 1) return;
  for (const { name, source, script } of uncached)
    writeCodeCache(name, source, () => script.createCachedData());
}

/** Runs dist/NAME.cjs, which is one of the build's chunks, and returns its exports. */
export function loadChunk(name: string): unknown {
  if (loaded.has(name)) return loaded.get(name);
  const filename = join(__dirname, `../${name}.cjs`);
  const source = readFileSync(filename);
  const cachedData = readCodeCache(name, source);
  const text = `(function (module, require, loadChunk, __filename) {${source.toString(isAscii(source) ? 'latin1' : 'utf8')}\n})`;
  const script = new Script(text, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    if (uncached.length === 0) process.once('exit', fillCache);
    uncached.push({ name, source, script });
  }
  const module = { exports: {} };
  (script.runInThisContext() as ChunkFunction)(module, require, loadChunk, filename);
  loaded.set(name, module.exports);
  return module.exports;
}
