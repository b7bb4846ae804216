import { loadChunk } from './chunks.js';

const core = loadChunk('bundle/core') as { './src/cli/launch/main.ts': typeof import('./main.js') };
core['./src/cli/launch/main.ts'].main();
