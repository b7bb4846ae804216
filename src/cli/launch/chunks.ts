import { isAscii } from 'node:buffer';
import { closeSync, fstatSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { type CacheKey, readCodeCache, removeOldEntries, writeCodeCache } from './code-cache.js';
import { lazyModule } from './lazy-module.js';
import { ScratchBuffer } from './scratch-buffer.js';

type ChunkFunction = (
  module: { exports: unknown },
  require: (name: string) => unknown,
  loadChunk: (name: string) => unknown,
  filename: string,
) => void;

const loaded = new Map<string, unknown>();
const standIns = new Map<string, unknown>();
const uncached: { key: CacheKey; script: Script }[] = [];
const sourceBuffer = new ScratchBuffer();
let command: string | undefined;

/** By the end of a run that worked, V8 has compiled the functions that the next run will want. */
function fillCache(status: number): void {
  if (status > 1 || uncached.length === 0) return;
  for (const { key, script } of uncached) writeCodeCache(key, () => script.createCachedData());
  removeOldEntries();
}

/** Each command has entries of its own, since each calls other functions of the chunks that they share. */
export function useCodeCache(commandName: string): void {
  command = commandName;
  process.once('exit', fillCache);
}

/** What our own chunks import is loaded when one of its names is first used. */
function requireLazily(name: string): unknown {
  if (!standIns.has(name))
    standIns.set(
      name,
      lazyModule(() =>
        name.startsWith('node:') ? process.getBuiltinModule(name)! : (loadChunk(name) as object),
      ),
    );
  return standIns.get(name);
}

/** Wrapping the bytes, and not the text, spares V8 a second copy of it. */
function readSource(filename: string): Buffer {
  const fd = openSync(filename, 'r');
  try {
    return sourceBuffer.read(
      fd,
      fstatSync(fd).size,
      '(function (module, require, loadChunk, __filename) {',
      '\n})',
    );
  } finally {
    closeSync(fd);
  }
}

/** Runs dist/NAME.cjs, which is one of the build's chunks, and returns its exports. */
export function loadChunk(name: string): unknown {
  if (loaded.has(name)) return loaded.get(name);
  const filename = join(__dirname, `../${name}.cjs`);
  const source = readSource(filename);
  const key = command === undefined ? undefined : { name: `${command}-${name}`, filename, source };
  const cachedData = key && readCodeCache(key);
  const text = source.toString(isAscii(source) ? 'latin1' : 'utf8');
  const script = new Script(text, { filename, cachedData });
  if (key && (!cachedData || script.cachedDataRejected))
    uncached.push({ key: { ...key, source: Buffer.from(source) }, script });

  const module = { exports: {} };
  const isOurs = !/^(vendor\/|bundle\/oclif)/.test(name);
  (script.runInThisContext() as ChunkFunction)(module, isOurs ? requireLazily : require, loadChunk, filename);
  loaded.set(name, module.exports);
  return module.exports;
}
