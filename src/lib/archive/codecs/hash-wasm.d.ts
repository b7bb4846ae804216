/* The package's files for single algorithms, which are a small part of the whole, have no types of their own. */

declare module 'hash-wasm/dist/crc64.umd.min.js' {
  const crc64: Pick<typeof import('hash-wasm'), 'createCRC64'>;
  export default crc64;
}

declare module 'hash-wasm/dist/xxhash64.umd.min.js' {
  const xxhash64: Pick<typeof import('hash-wasm'), 'createXXHash64'>;
  export default xxhash64;
}
