export { BYTE_ENCODINGS } from './encode.js';
export { numberLines } from './number-lines.js';
export { applyToFile, replaceInInput } from './replace.js';
export { Substitution } from './substitution.js';
