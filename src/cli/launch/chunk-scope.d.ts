/** The launcher gives this to every chunk: it runs dist/NAME.cjs, once, and returns its exports. */
declare function loadChunk(name: string): unknown;
