/* Programs that the script waits for from their start. */
import { collect, decodeName } from '../../io/index.js';
import { VALUE_LIMIT } from '../limits.js';
import { noteEncoding } from '../runtime/legacy-text.js';
import type { Run } from '../runtime/run.js';
import { checkResult, type Invocation, launch, nameOf } from './launch.js';

/** Gives `work` a signal that fires when the script stops, with the name of the signal that stopped it, if one did. */
async function untilStopped<T>(run: Run, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const { signal } = run;
  const relay = new AbortController();
  const abort = (): void => relay.abort(run.options.signal?.reason);
  signal.addEventListener('abort', abort);
  try {
    return await work(relay.signal);
  } finally {
    signal.removeEventListener('abort', abort);
  }
}

export function runProgram(run: Run, invocation: Invocation, check: boolean): Promise<number> {
  return untilStopped(run, async (signal) => {
    const stdin = run.options.host ? 'inherit' : 'ignore';
    const { program, shown } = await launch(
      run,
      invocation,
      { stdout: 'show', stderr: 'show' },
      { stdin, signal },
    );
    const [result] = await Promise.all([program.ended, shown]);
    if (signal.aborted) await program.stop();
    return checkResult(invocation, result, check);
  });
}

export function captureProgram(
  run: Run,
  invocation: Invocation,
  input: Buffer,
  check: boolean,
): Promise<{ status: number; output: string; errors: string }> {
  return untilStopped(run, async (signal) => {
    const { program } = await launch(
      run,
      invocation,
      { stdout: 'keep', stderr: 'keep' },
      { stdin: 'pipe', signal },
    );
    // A program need not read all of its input.
    program.write(input).catch(() => {});
    program.closeInput();
    const gather = async (name: 'stdout' | 'stderr'): Promise<string> => {
      const subject = `the ${name} of ${nameOf(invocation)}`;
      return noteEncoding(decodeName(await collect(program[name], VALUE_LIMIT, subject)), subject, run);
    };
    try {
      const [result, output, errors] = await Promise.all([program.ended, gather('stdout'), gather('stderr')]);
      return { status: checkResult(invocation, result, check, errors), output, errors };
    } finally {
      if (program.running || signal.aborted) await program.stop();
    }
  });
}
