import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import loadWabt from 'wabt';

const { resolve } = createRequire(import.meta.url);

/** The file of each codec's package that is its WebAssembly module, or holds it as Base64. */
const sources = {
  bzip2: resolve('@foxglove/wasm-bz2/wasm/module.wasm'),
  deflate64: resolve('@zip.js/zip.js/dist/zip-module.wasm'),
  lzma2: resolve('xz-decompress'),
  'zstd-decode': fileURLToPath(import.meta.resolve('zstddec/stream')),
  'zstd-encode': resolve('@bokuweb/zstd-wasm').replace(/index\.node\.js$/, 'zstd.wasm'),
};

const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;

/** Debugging data is nine tenths of one module. A section is an id, a length in LEB128 and that many bytes. */
function withoutCustomSections(module) {
  const kept = [module.subarray(0, HEADER_BYTES)];
  for (let at = HEADER_BYTES; at < module.length;) {
    const start = at;
    let length = 0;
    for (let scale = 1; scale === 1 || module[at] & 0x80; scale *= 128)
      length += (module[++at] & 0x7f) * scale;
    at += 1 + length;
    if (module[start] !== CUSTOM_SECTION) kept.push(module.subarray(start, at));
  }
  return Buffer.concat(kept);
}

/** Writes the codecs to dist/wasm, for src/lib/archive/codecs/wasm.ts. Returns the files that they came from. */
export function writeWasm() {
  mkdirSync('dist/wasm', { recursive: true });
  for (const [name, file] of Object.entries(sources)) {
    const bytes = readFileSync(file);
    const module = file.endsWith('.wasm') ? bytes : Buffer.from(/AGFzbQ[\w+/=]+/.exec(bytes)[0], 'base64');
    writeFileSync(`dist/wasm/${name}.wasm`, withoutCustomSections(module));
  }
  return Object.values(sources).map((file) => file.replaceAll('\\', '/'));
}

/** Assembles our own WebAssembly, which is kept as text beside its caller. */
export async function assembleWasm() {
  const wabt = await loadWabt();
  mkdirSync('dist/wasm', { recursive: true });
  for (const name of readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.wat'))) {
    const module = wabt.parseWat(name, readFileSync(`src/${name}`, 'utf8'));
    module.validate();
    writeFileSync(`dist/wasm/${basename(name, '.wat')}.wasm`, module.toBinary({}).buffer);
  }
}
