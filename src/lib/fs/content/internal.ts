export { BYTE_ENCODINGS } from './encode.js';
export { numberLines } from './number-lines.js';
export { applyToFile, checkEditable, replaceInInput } from './replace.js';
export { Substitution } from './substitution.js';
