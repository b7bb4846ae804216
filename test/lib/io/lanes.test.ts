import { expect, test } from 'vitest';
import { WorkerPool } from '../../../src/lib/io/index.js';

test('lanes whose workers cannot start share this thread, in the order of their tasks', async () => {
  const done = [];
  const perform = async (task) => (await new Promise(setImmediate), done.push(task), task);
  const pool = new WorkerPool({ worker: 'no-such-worker', perform });
  const [first, second] = [pool.lane(), pool.lane()];
  expect(await Promise.all([first(1), first(2), second(3), first(4)])).toEqual([1, 2, 3, 4]);
  expect(done).toEqual([1, 2, 3, 4]);
  await pool.kill();
});
