import { serveTasks } from '../../../io/index.js';
import { blockGuesser } from './block.js';

serveTasks(blockGuesser(), (output) => (output ? [output.buffer as ArrayBuffer] : []));
