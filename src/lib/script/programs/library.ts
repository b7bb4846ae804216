export { findProgram, waitFor } from '../../process/index.js';
export { ScriptProcess } from './background.js';
export { captureProgram, runProgram } from './foreground.js';
export { watchChanges } from './watch.js';
