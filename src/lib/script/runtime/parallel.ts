import { type SundryError, TaskErrors } from '../../errors/index.js';
import { checkWhole } from './checks.js';
import { Stop, toScriptFailure } from './failure.js';
import type { Run } from './run.js';
import type { Stream } from './stream.js';

function streamOf<T>(items: ArrayLike<T>): Stream<T> {
  let taken = 0;
  return { next: () => items[taken++], close: () => {} };
}

/** Runs `body` on every item, up to `width` at a time, and then throws their failures in the items' order. */
export async function runParallel<T>(
  run: Run,
  source: ArrayLike<T> | Stream<T>,
  width: number,
  body: (item: T) => Promise<void>,
): Promise<void> {
  if (width !== Infinity) checkWhole("number after 'Parallel'", width, 1);
  const items = 'length' in source ? streamOf(source) : source;
  const { turns } = run;
  const loop = turns.task;
  const failures: [index: number, error: SundryError][] = [];
  let stop: Stop | undefined;
  let running = 0;
  let wake: (() => void) | undefined;

  const fail = (index: number, thrown: unknown): void => {
    const error = toScriptFailure(thrown);
    if (error instanceof Stop) stop = error;
    else failures.push([index, error]);
  };
  const untilOneEnds = (): Promise<void> =>
    new Promise((resolve) => {
      wake = () => ((wake = undefined), resolve(turns.take(loop)));
      turns.release();
    });
  /** The iteration gets the loop's turn, and the loop goes on when that comes round again. */
  const start = (index: number, item: T): Promise<void> => {
    const resumed = turns.take(loop);
    turns.task = { cleanups: loop.cleanups };
    running++;
    void iterate(index, item);
    return resumed;
  };
  const iterate = async (index: number, item: T): Promise<void> => {
    try {
      // With this the iteration starts on an empty stack, where it cannot fail to pass its turn on.
      await Promise.resolve();
      await body(item);
    } catch (thrown) {
      fail(index, thrown);
    }
    running--;
    wake?.();
    turns.release();
  };

  try {
    for (let index = 0; ; index++) {
      while (running >= width) await untilOneEnds();
      if (run.needsPause()) await run.pause();
      const item = stop ? undefined : await run.wait(() => items.next());
      if (item === undefined || stop) break;
      await start(index, item);
    }
  } catch (thrown) {
    fail(Infinity, thrown);
  }
  items.close();
  while (running > 0) await untilOneEnds();

  const errors = failures.sort(([a], [b]) => a - b).map(([, error]) => error);
  if (stop) {
    for (const error of errors) run.failures.displace(error, -1, stop);
    throw stop;
  }
  if (errors.length > 0) throw run.failures.gather(new TaskErrors(errors), errors);
  run.throwIfStopping();
}
