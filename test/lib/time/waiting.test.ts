import { once } from 'node:events';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { AbortError } from '../../../src/lib/errors/index.js';
import { Duration, parseTime, sleep, sleepUntil, Stopwatch } from '../../../src/lib/time/index.js';

beforeEach(
  () =>
    void vi.useFakeTimers({
      now: Date.UTC(2024, 0, 1, 12),
      toFake: ['setTimeout', 'clearTimeout', 'Date', 'hrtime'],
    }),
);
afterEach(() => void vi.useRealTimers());

/** Checks that a wait is still going on just before `milliseconds`, and over then. */
async function expectWait(promise, milliseconds) {
  const ended = vi.fn();
  void promise.then(ended);
  await vi.advanceTimersByTimeAsync(milliseconds - 1);
  expect(ended).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(ended).toHaveBeenCalled();
}

describe('Stopwatch', () => {
  it('adds up its runs', () => {
    const watch = new Stopwatch();
    for (const step of ['start', 'stop', 'start']) {
      watch[step]();
      vi.advanceTimersByTime(1000);
    }
    expect(String(watch.elapsed)).toBe('2s');
  });

  it.each([
    ['clear', true, true],
    ['clear', false, false],
    ['reset', true, false],
    ['restart', false, true],
  ])('after %s, from running %s, runs: %s', (step, before, after) => {
    const watch = Stopwatch.started();
    vi.advanceTimersByTime(5000);
    if (!before) watch.stop();
    watch[step]();
    vi.advanceTimersByTime(1000);
    expect([watch.running, watch.elapsed.totalSeconds]).toEqual([after, after ? 1 : 0]);
  });

  it('warns of a second start or stop, and does nothing', () => {
    const onWarning = vi.fn();
    const watch = Stopwatch.started({ onWarning });
    vi.advanceTimersByTime(1000);
    for (const step of ['start', 'stop', 'stop']) watch[step]();
    expect(onWarning.mock.calls.flat()).toEqual([
      'the stopwatch is already running',
      'the stopwatch is not running',
    ]);
    expect(watch.elapsed.totalSeconds).toBe(1);
  });
});

describe('sleep', () => {
  it('waits for seconds, and for longer than one timer can', async () => {
    await expectWait(sleep(1.5), 1500);
    await expectWait(sleep(Duration.of({ days: 30 })), 30 * 86_400_000);
  });

  it('warns through the process of a negative duration', async () => {
    const warning = once(process, 'warning');
    await sleep(-1);
    expect((await warning)[0].message).toContain('negative duration -1s');
  });

  it('can be aborted, and leaves no timer', async () => {
    const controller = new AbortController();
    const waiting = sleep(Infinity, { signal: controller.signal });
    controller.abort();
    await expect(waiting).rejects.toThrow(AbortError);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('waits for the next occurrence of a time of day', async () => {
    vi.setSystemTime(Date.UTC(2024, 0, 1, 23, 59));
    await expectWait(sleepUntil(parseTime('00:01'), { fromZone: 'UTC' }), 120_000);
  });

  it('follows a clock that is set', async () => {
    const waiting = sleepUntil(parseTime('2024-06-01T00:00Z'));
    vi.setSystemTime(Date.UTC(2024, 5, 1));
    await expectWait(waiting, 1000);
  });
});
