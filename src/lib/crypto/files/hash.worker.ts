import { serveTasks } from '../../io/index.js';
import { hashUnclaimed } from './run-reader.js';

serveTasks(hashUnclaimed);
