// By name, so that a worker's bundle holds this one of the package's hashes and not all of them.
export { createCRC64 } from 'hash-wasm';
