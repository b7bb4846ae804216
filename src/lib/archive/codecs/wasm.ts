import { readFileSync } from 'node:fs';
import { InsufficientCapacityError } from '../../errors/index.js';
import { ownRequire } from '../../io/index.js';

/*
 * The codecs are the reference C libraries, as npm packages have compiled them. The packages' own loaders keep one
 * instance for the whole process, drop errors or hook `process`, so the build takes only their modules. What is
 * known here of a module's exports holds for the version that package.json pins.
 */
type WasmName = 'bzip2' | 'deflate64' | 'lzma2' | 'zstd-decode' | 'zstd-encode';
type WasmFunction = (...args: number[]) => number;

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** Node's types leave WebAssembly to the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
};

const PAGE_BYTES = 2 ** 16;
const compiled = new Map<WasmName, object>();

/** One instance of a codec's module, with memory of its own that is freed with it. */
export class Wasm<Export extends string> {
  readonly call: Record<Export, WasmFunction>;
  readonly #memory: Memory;
  #bytes: Buffer = Buffer.alloc(0);

  /** @param imports What the module needs of those that it names. The others do nothing. */
  constructor(name: WasmName, imports: Record<string, WasmFunction> = {}, memory = 'memory') {
    if (!compiled.has(name)) {
      const file = ownRequire().resolve(`#wasm/${name}`);
      compiled.set(name, new WebAssembly.Module(readFileSync(file)));
    }
    const functions = new Proxy({}, { get: (_, key: string) => imports[key] ?? (() => 0) });
    const { exports } = new WebAssembly.Instance(
      compiled.get(name)!,
      new Proxy({}, { get: () => functions }),
    );
    this.call = exports as Record<Export, WasmFunction>;
    this.#memory = exports[memory] as Memory;
  }

  /** Its memory, until the next call that may allocate. */
  get bytes(): Buffer {
    if (this.#bytes.length === 0) this.#bytes = Buffer.from(this.#memory.buffer);
    return this.#bytes;
  }

  getWord(address: number): number {
    return this.bytes.readUInt32LE(address);
  }

  setWords(address: number, ...words: number[]): void {
    words.forEach((word, index) => this.bytes.writeUInt32LE(word, address + 4 * index));
  }

  /** The address of the first word with this value from `start` on, for a setting that has no function. */
  findWord(value: number, start: number): number {
    let address = start;
    while (this.getWord(address) !== value) address += 4;
    return address;
  }

  /** Emscripten's `emscripten_resize_heap`. */
  resize(size: number): number {
    try {
      this.#memory.grow(Math.ceil(((size >>> 0) - this.bytes.length) / PAGE_BYTES));
      return 1;
    } catch {
      return 0;
    }
  }
}

export function outOfMemory(): InsufficientCapacityError {
  return new InsufficientCapacityError('', { reason: 'there is not enough memory for the compression' });
}

/** Checks what a module's `malloc` returned. */
export function allocated(address: number): number {
  if (address === 0) throw outOfMemory();
  return address >>> 0;
}
