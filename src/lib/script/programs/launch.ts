/* What all the built-ins that start programs share. */
import { ChildProcessError, TimeoutError } from '../../errors/index.js';
import { currentContext } from '../../io/index.js';
import { type Program, type ProgramOptions, type ProgramResult, startPipeline } from '../../process/index.js';
import { toMilliseconds } from '../builtins/timeouts.js';
import type { Run } from '../runtime/run.js';

export interface Invocation {
  /** Each reads what the one before prints. */
  commands: string[][];
  /** What messages call it, in place of its programs. */
  name?: string;
  folder: string;
  env: Map<string, string>;
  /** In seconds. */
  timeout: number;
}

/** The script gets it, it goes where the script's own does, or it goes nowhere. */
export const ROUTES = ['keep', 'show', 'drop'] as const;
export type Route = (typeof ROUTES)[number];

export interface Launched {
  program: Program;
  /** Settles once what is to be shown has been. */
  shown: Promise<unknown>;
}

const QUOTED_CHARACTERS = 200;

export function nameOf({ commands, name }: Invocation): string {
  return `'${name ?? commands.map(([program]) => program).join(' | ')}'`;
}

/** Only where `sundry run` owns the process are the script's streams the process's own, which a program can be given. */
export async function launch(
  run: Run,
  { commands, folder, env, timeout }: Invocation,
  routes: { stdout: Route; stderr: Route },
  options: Pick<ProgramOptions, 'stdin' | 'signal'>,
): Promise<Launched> {
  const inherits = run.options.host !== undefined && !currentContext().isGuest;
  const streams = { keep: 'pipe', show: inherits ? 'inherit' : 'pipe', drop: 'ignore' } as const;
  await run.flush();
  const program = await startPipeline(commands, {
    ...options,
    cwd: folder,
    env: Object.fromEntries(env),
    timeout: toMilliseconds(timeout),
    stdout: streams[routes.stdout],
    stderr: streams[routes.stderr],
  });
  const relays = (['stdout', 'stderr'] as const).map(async (name) => {
    if (routes[name] !== 'show') return;
    for await (const chunk of program[name]) run.print(chunk as Buffer, name);
  });
  // Output that fails has stopped the script already.
  return { program, shown: Promise.allSettled(relays) };
}

export function refuseLate(invocation: Invocation, { timedOut }: ProgramResult): void {
  if (timedOut)
    throw new TimeoutError('', { reason: `${nameOf(invocation)} was stopped after ${invocation.timeout} s` });
}

/** @param errors What it printed on stderr, whose last line usually says why it failed. */
export function checkResult(
  invocation: Invocation,
  result: ProgramResult,
  check: boolean,
  errors = '',
): number {
  refuseLate(invocation, result);
  const { status } = result;
  if (status === 0 || !check) return status;
  const lastLine = errors.trimEnd().split('\n').at(-1)!.slice(0, QUOTED_CHARACTERS);
  const reason = `${nameOf(invocation)} ended with status ${status}${lastLine && `: ${lastLine}`}`;
  throw new ChildProcessError('', { reason, status });
}
