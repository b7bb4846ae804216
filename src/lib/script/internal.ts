export { parseNumber } from './builtins/maths.js';
export { parseEffect } from './find-effects.js';
export { formatSaved } from './format/saved.js';
export { SCRIPT_SIZE_LIMIT } from './limits.js';
export { readScript } from './load.js';
export type { Host } from './runtime/options.js';
export { checkFile } from './script.js';
