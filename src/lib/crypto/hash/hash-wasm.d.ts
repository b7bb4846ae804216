/* The package's files for single algorithms, which are a tenth of the whole, have no types of their own. */

declare module 'hash-wasm/dist/blake2b.umd.min.js' {
  const blake2b: Pick<typeof import('hash-wasm'), 'createBLAKE2b'>;
  export default blake2b;
}

declare module 'hash-wasm/dist/blake3.umd.min.js' {
  const blake3: Pick<typeof import('hash-wasm'), 'createBLAKE3'>;
  export default blake3;
}
