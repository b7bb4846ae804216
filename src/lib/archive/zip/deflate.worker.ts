import { serveTasks } from '../../io/index.js';
import { deflateBatch } from './deflate-batch.js';

serveTasks(deflateBatch, ({ buffer }) => [buffer]);
