export { getVariable, mergeVariables } from './environment.js';
export { openPipe } from './pipes.js';
export { DEFAULT_GRACE, killAllPrograms } from './program.js';
export { ProgramStatus, statusOfSignal, statusOfStartError } from './status.js';
export * from './tasks/internal.js';
export { pause } from './timer.js';
export { parseTarget } from './wait/target.js';
export { DEFAULT_WAIT } from './wait/wait.js';
