import { TaskErrors } from '../../errors/index.js';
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
  const failures: [index: number, error: Error][] = [];
  let stop: Stop | undefined;
  let running = 0;
  let wake = (): void => {};
  const untilOneEnds = (): Promise<void> => new Promise((resolve) => (wake = resolve));
  const fail = (index: number, thrown: unknown): void => {
    if (thrown instanceof Stop) stop = thrown;
    else failures.push([index, toScriptFailure(thrown)]);
  };

  run.parallelLoops++;
  try {
    for (let index = 0; !stop; index++) {
      while (running >= width) await untilOneEnds();
      const item = await run.wait(() => items.next());
      if (item === undefined) break;
      run.throwIfStopping();
      running++;
      void body(item)
        .catch((thrown) => fail(index, thrown))
        .then(() => (running--, wake()));
    }
  } catch (thrown) {
    fail(Infinity, thrown);
  }
  items.close();
  while (running > 0) await untilOneEnds();
  run.parallelLoops--;
  if (stop) throw stop;
  if (failures.length > 0) throw new TaskErrors(failures.sort(([a], [b]) => a - b).map(([, error]) => error));
}
