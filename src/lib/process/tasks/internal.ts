export {
  bodyOf,
  findPackage,
  hasPackage,
  locatePackage,
  type Package,
  readManifest,
  readPackage,
  textEntries,
  withAncestors,
} from './package.js';
export { scriptMatcher } from './patterns.js';
export { planTasks, type Task } from './plan.js';
export { argumentsUnder, callingStub, findPinnedRunner, NPM, type Runner, runnerOf } from './runner.js';
export type { Script } from './scripts.js';
export { commandOf } from './select.js';
export { shellCall, withArguments } from './shell.js';
export type { InProcessShell, ScriptExit } from './types.js';
export { markPortable, PORTABLE_VARIABLE } from './variables.js';
