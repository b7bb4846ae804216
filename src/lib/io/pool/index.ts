export { WorkerPool } from './pool.js';
export { serveTasks } from './serve.js';
