export { CompileError, type Diagnostic } from './diagnostics.js';
export type { Picture } from './draw/picture.js';
export type { Effect } from './effects.js';
export { type FormatOptions, formatScript } from './format/format.js';
export type { ScriptParameter } from './parameters.js';
export { formatScriptError, type ReportOptions } from './report.js';
export type { RunResult } from './runtime/execute.js';
export { type CallFrame, ScriptError } from './runtime/failure.js';
export type { ParameterValue, RunOptions, ScriptOutput } from './runtime/options.js';
export {
  type CompileOptions,
  compileScript,
  type EffectUse,
  type LoadOptions,
  loadScript,
  type Script,
} from './script.js';
export type { SourceLocation } from './syntax/source.js';
