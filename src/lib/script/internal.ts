export { parseNumber } from './builtins/maths.js';
export { readScript } from './load.js';
export type { Host } from './runtime/options.js';
export { checkFile } from './script.js';
