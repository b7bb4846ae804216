export { formatDotenv } from './dotenv/format.js';
export { type DotenvOptions, parseDotenv } from './dotenv/parse.js';
export type { Variables } from './environment.js';
export { findProgram, type FindProgramOptions } from './find.js';
export type { Program, ProgramResult, StopOptions } from './program.js';
export { type ProgramOptions, type ProgramStream, runProgram, startPipeline, startProgram } from './start.js';
export * from './tasks/index.js';
export { waitFor, type WaitForOptions } from './wait/wait.js';
