import { type InProcessShell, withArguments } from '../../lib/process/internal.js';
import { runWithTools } from '../shell/run.js';
import { takeNestedRun } from './nested.js';

/** Runs a script in Sundry's shell, on this process's own streams. It may change the working folder. */
export const runPortable: InProcessShell = ({ name, command, args, cwd, env, portable }, options) =>
  runWithTools(withArguments(command, args), {
    ...options,
    dialect: portable,
    name,
    cwd,
    env,
    ownsProcess: true,
    intercept: takeNestedRun,
  });
