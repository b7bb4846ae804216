import { serveTasks } from '../../io/index.js';
import { runBatch } from './run.js';

serveTasks(runBatch);
