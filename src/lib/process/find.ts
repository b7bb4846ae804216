import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { environment, nativePath } from '../io/index.js';
import { getVariable, mergeVariables, type Variables } from './environment.js';

export interface FindProgramOptions {
  /** The folder that the program would run in. Default: the working one. */
  cwd?: string | undefined;
  /** Changes to this process's variables, of which `PATH` and `PATHEXT` count here. */
  env?: Variables | undefined;
}

function isProgram(path: string): boolean {
  try {
    accessSync(nativePath(path), constants.X_OK);
    return statSync(nativePath(path)).isFile();
  } catch {
    return false;
  }
}

function posixCandidates(name: string, env: Variables): string[] {
  if (name.includes('/')) return [name];
  return (env.PATH ?? '/usr/bin:/bin').split(delimiter).map((folder) => `${folder || '.'}/${name}`);
}

function windowsCandidates(name: string, env: Variables): string[] {
  const extensions = (getVariable(env, 'PATHEXT') || '.COM;.EXE;.BAT;.CMD').toLowerCase().split(';');
  const completed = extensions.filter(Boolean).map((extension) => name + extension);
  const complete = extensions.some((extension) => extension && name.toLowerCase().endsWith(extension));
  const names = complete ? [name, ...completed] : completed;
  // A path may also name a script with a `#!` line. On the search path, `npm` is such a twin of `npm.cmd`.
  if (/[\\/:]/.test(name)) return [...names, name];
  const folders = (getVariable(env, 'PATH') ?? '').replaceAll('"', '').split(delimiter).filter(Boolean);
  if (getVariable(env, 'NoDefaultCurrentDirectoryInExePath') === undefined) folders.unshift('.');
  return folders.flatMap((folder) => names.map((file) => `${folder}\\${file}`));
}

function listCandidates(name: string, env: Variables): string[] {
  if (name === '') return [];
  return process.platform === 'win32' ? windowsCandidates(name, env) : posixCandidates(name, env);
}

/** Every program of this name in the order of the search, each as the search path spells it. */
export function listPrograms(name: string): string[] {
  return listCandidates(name, environment()).filter(isProgram);
}

/**
 * The absolute path of the file that running `name` would start, or `undefined` when there is none.
 *
 * @example
 * findProgram('npm'); // '/usr/bin/npm', or 'C:\\Program Files\\nodejs\\npm.cmd'
 */
export function findProgram(name: string, { cwd = '.', env }: FindProgramOptions = {}): string | undefined {
  return listCandidates(name, mergeVariables(environment(), env))
    .map((candidate) => resolve(cwd, candidate))
    .find(isProgram);
}
