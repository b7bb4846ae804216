import { serveTasks } from '../../io/index.js';
import { inflateBatch } from './inflate-batch.js';

serveTasks(inflateBatch, ({ buffer }) => [buffer]);
