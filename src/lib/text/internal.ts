export { compilePattern, type PatternOptions, quoteExtended } from './pattern/compile.js';
export type { Pattern } from './pattern/pattern.js';
