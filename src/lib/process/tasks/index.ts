export { listTasks } from './package.js';
export { runTasks } from './run.js';
export { UnknownTaskError } from './select.js';
export type { RunTasksOptions, TaskInfo, TaskResult, TasksResult } from './types.js';
