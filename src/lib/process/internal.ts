export { getVariable, mergeVariables } from './environment.js';
export { DEFAULT_GRACE, killAllPrograms } from './program.js';
export { ProgramStatus, statusOfStartError } from './status.js';
