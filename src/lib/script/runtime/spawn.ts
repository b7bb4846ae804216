import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { ChildProcessError, IllegalArgumentError, toSundryError } from '../../errors/index.js';
import { attempt, throwIfAborted } from '../../errors/internal.js';
import { abortable, collect, decodeName } from '../../io/index.js';
import { VALUE_LIMIT } from '../limits.js';
import type { Run } from './run.js';

interface Invocation {
  command: string[];
  folder: string;
  env: Map<string, string>;
  check: boolean;
}

const QUOTED_CHARACTERS = 200;

/** `ended` gives the status, which for a program that a signal ended is 128 plus its number, as in a shell. */
function start(
  { command, folder, env }: Invocation,
  stdio: StdioOptions,
  signal: AbortSignal,
): { child: ChildProcess; ended: Promise<number> } {
  const [program, ...args] = command;
  if (!program) throw new IllegalArgumentError('the command names no program');
  throwIfAborted(signal);
  // Node reports a missing folder as a missing program.
  attempt('cannot run a program in', folder, () => statSync(folder));
  const options = { cwd: folder, env: { ...process.env, ...Object.fromEntries(env) }, stdio };
  const child = attempt('cannot run', program, () => spawn(program, args, options));
  const kill = (): void => void child.kill();
  signal.addEventListener('abort', kill);
  const ended = new Promise<number>((resolve, reject) => {
    child.on('error', (error) => reject(toSundryError(error, 'cannot run', program)));
    // After a stop, the program's own children may keep its pipes open for ever.
    child.on('exit', () => signal.aborted && resolve(1));
    child.on('close', (status, name) => resolve(status ?? 128 + constants.signals[name!]));
  });
  return { child, ended: ended.finally(() => signal.removeEventListener('abort', kill)) };
}

function checkStatus({ command, check }: Invocation, status: number, errors = ''): number {
  if (status === 0 || !check) return status;
  const lastLine = errors.trimEnd().split('\n').at(-1)!.slice(0, QUOTED_CHARACTERS);
  const reason = `'${command[0]}' ended with status ${status}${lastLine && `: ${lastLine}`}`;
  throw new ChildProcessError('', { reason });
}

export async function runProgram(run: Run, invocation: Invocation): Promise<number> {
  const { signal } = run;
  await run.flush();
  const { child, ended } = start(
    invocation,
    run.options.host ? 'inherit' : ['ignore', 'pipe', 'pipe'],
    signal,
  );
  const relays = (['stdout', 'stderr'] as const).map(async (name) => {
    for await (const chunk of child[name] ?? []) run.print(chunk as Buffer, name);
  });
  const [status] = await Promise.all([ended, ...relays]);
  return checkStatus(invocation, status);
}

export async function captureProgram(
  run: Run,
  invocation: Invocation,
  input: Buffer,
): Promise<{ status: number; output: string; errors: string }> {
  const { signal } = run;
  const { child, ended } = start(invocation, 'pipe', signal);
  // A program need not read all of its input.
  child.stdin?.on('error', () => {}).end(input);
  const gather = async (name: 'stdout' | 'stderr'): Promise<string> =>
    decodeName(
      await abortable(
        collect(child[name] ?? [], VALUE_LIMIT, `the ${name} of '${invocation.command[0]}'`),
        signal,
      ),
    );
  try {
    const [status, output, errors] = await Promise.all([ended, gather('stdout'), gather('stderr')]);
    return { status: checkStatus(invocation, status, errors), output, errors };
  } finally {
    child.kill();
  }
}
