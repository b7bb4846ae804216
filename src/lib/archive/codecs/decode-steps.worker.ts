import { serveTasks } from '../../io/index.js';
import { stepDecoder } from './step-decoder.js';

serveTasks(stepDecoder(), ({ buffer }) => [buffer]);
