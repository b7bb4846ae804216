export { WorkerPool } from './pool.js';
export { serveTasks } from './serve.js';
export { WorkerThread } from './worker-thread.js';
