import type * as Addon from '@napi-rs/blake-hash';
import type { IHasher } from 'hash-wasm';
import { asBuffer, loadOptional } from '../../io/index.js';
import { digestLength, type HashAlgorithm, isInOpenssl } from './algorithms.js';

/* BLAKE3 and the shorter BLAKE2b: by the optional add-on, or else by WebAssembly, which is several times slower. */

export interface HashState {
  update(bytes: Buffer): unknown;
  digest(): Buffer;
}

let addon: typeof Addon | undefined;
const wasmHashers = new Map<HashAlgorithm, IHasher>();

function loadAddon(algorithm: HashAlgorithm): typeof Addon {
  return (addon ??= loadOptional<typeof Addon>('@napi-rs/blake-hash', `${algorithm} of data in memory`));
}

async function loadWasm(algorithm: HashAlgorithm): Promise<IHasher> {
  if (algorithm === 'blake3')
    return (await import('hash-wasm/dist/blake3.umd.min.js')).default.createBLAKE3();
  return (await import('hash-wasm/dist/blake2b.umd.min.js')).default.createBLAKE2b(
    digestLength(algorithm) * 8,
  );
}

/** Makes sure that `new Hash` works for these without the add-on. WebAssembly cannot be loaded on the spot. */
export async function prepareHashes(algorithms: Iterable<HashAlgorithm>): Promise<void> {
  for (const algorithm of algorithms) {
    if (isInOpenssl(algorithm) || wasmHashers.has(algorithm)) continue;
    try {
      loadAddon(algorithm);
    } catch {
      wasmHashers.set(algorithm, await loadWasm(algorithm));
    }
  }
}

/** All hashes of one algorithm take turns in one instance. */
function wasmState(hasher: IHasher): HashState {
  let saved = hasher.init().save();
  return {
    update: (bytes) => (saved = hasher.load(saved).update(bytes).save()),
    digest: () => asBuffer(hasher.load(saved).digest('binary')),
  };
}

export function createBlakeState(algorithm: HashAlgorithm): HashState {
  const wasm = wasmHashers.get(algorithm);
  if (wasm) return wasmState(wasm);
  const { Blake2BHasher, Blake2BParam, Blake3Hasher } = loadAddon(algorithm);
  let hasher: Addon.Blake2BHasher | Addon.Blake3Hasher;
  if (algorithm === 'blake3') hasher = new Blake3Hasher();
  else {
    const parameters = new Blake2BParam();
    parameters.hashLength(digestLength(algorithm));
    hasher = Blake2BHasher.withParams(parameters);
  }
  return { update: (bytes) => hasher.update(bytes), digest: () => hasher.digestBuffer() };
}
