import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { statSync } from 'node:fs';
import {
  FileNotFoundError,
  IllegalArgumentError,
  NotADirectoryError,
  type SundryError,
  toSundryError,
} from '../errors/index.js';
import { attempt, errorCodeOf } from '../errors/internal.js';
import { encodeName } from '../io/index.js';
import { findProgram, type FindProgramOptions } from './find.js';
import { spawnWithPipes } from './pipes.js';

/** Starts a program so that each argument arrives as it was given. */
export type Spawner = (command: readonly string[], options: SpawnOptions) => ChildProcess;

export function checkCommand([program, ...args]: readonly string[]): void {
  if (!program) throw new IllegalArgumentError('the command names no program');
  if ([program, ...args].some((word) => word.includes('\0')))
    throw new IllegalArgumentError(`cannot run '${program}': an argument holds a NUL character`);
}

/** Node would report a missing folder as a missing program. */
export function checkFolder(cwd: string): void {
  if (!attempt('cannot run a program in', cwd, () => statSync(cwd)).isDirectory())
    throw new NotADirectoryError(`cannot run a program in '${cwd}'`, { path: cwd });
}

export function toStartError(error: unknown, program: string, options: FindProgramOptions): SundryError {
  if (errorCodeOf(error) !== 'ENOENT') return toSundryError(error, 'cannot run', program);
  let hint: string | undefined;
  if (findProgram(program, options))
    hint = 'the file is there, so check the interpreter on its #! line, and that the line does not end in CR';
  else if (/\s/.test(program)) hint = 'no shell is used, so give the program and each argument separately';
  return new FileNotFoundError(`cannot run '${program}'`, { path: program, hint, cause: error });
}

/** Node passes only UTF-8, so `printf` makes the other bytes. The words stay data: `sh` gets them as parameters. */
function withRawBytes(command: readonly string[]): string[] {
  let script = '';
  const uses = command.map((word, i) => {
    if (word.isWellFormed()) return `"\${${i + 1}}"`;
    script += `sundry_${i}=$(printf %b. "\${${i + 1}}");`;
    return `"\${sundry_${i}%.}"`;
  });
  const octal = (word: string): string =>
    [...encodeName(word)].map((byte) => `\\0${byte.toString(8)}`).join('');
  const words = command.map((word) => (word.isWellFormed() ? word : octal(word)));
  return ['/bin/sh', '-c', `${script}exec ${uses.join(' ')}`, 'sundry', ...words];
}

const spawnOnPosix: Spawner = (command, options) => {
  const [program, ...args] = command.every((word) => word.isWellFormed()) ? command : withRawBytes(command);
  return spawnWithPipes(options, (piped) => spawn(program!, args, piped));
};

export async function loadSpawner(): Promise<Spawner> {
  if (process.platform !== 'win32') return spawnOnPosix;
  const { default: crossSpawn } = await import('cross-spawn');
  return ([program, ...args], options) => {
    // Left to cross-spawn, a missing program would be found out by cmd.exe, after it had seemed to start.
    const path = findProgram(program!, { cwd: options.cwd as string | undefined, env: options.env });
    if (!path) throw new FileNotFoundError();
    return options.windowsVerbatimArguments ? spawn(path, args, options) : crossSpawn(path, args, options);
  };
}
