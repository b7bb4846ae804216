import { serveTasks } from '../../../io/index.js';
import { frameCompressor } from './compressor.js';

serveTasks(frameCompressor(), ({ buffer }) => [buffer]);
