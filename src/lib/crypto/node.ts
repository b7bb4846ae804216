import type * as NodeCrypto from 'node:crypto';

let loaded: typeof NodeCrypto | undefined;

/** `node:crypto`, loaded on first use, so that importing the library costs other commands nothing. */
export function nodeCrypto(): typeof NodeCrypto {
  return (loaded ??= process.getBuiltinModule('node:crypto'));
}
