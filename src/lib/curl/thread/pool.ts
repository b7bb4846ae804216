/*
 * Lends each transfer a thread to itself. `io/pool` cannot: it shares computing among the cores, and does the work on
 * the main thread where there is no worker, whereas a transfer blocks for as long as its server takes.
 */
import { toSundryError } from '../../errors/index.js';
import { Thread } from './thread.js';

const IDLE_MS = 5000;
/** About half of what it takes to start a thread. */
const PATIENCE_MS = 20;

const idle = new Map<Thread, NodeJS.Timeout>();
const waiting: { resolve(thread: Thread): void; reject(error: Error): void }[] = [];
let growth: Promise<void> | undefined;
let lent = 0;

/**
 * Starts threads one by one, and only while the queue stands still, so that a burst of short transfers shares a
 * few and a long one holds up none.
 */
async function grow(): Promise<void> {
  while (waiting.length > 0) {
    const first = waiting[0];
    if (lent > 0) await new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    if (waiting[0] !== first) continue;
    try {
      const thread = new Thread();
      await thread.started;
      offer(thread);
    } catch (error) {
      waiting.shift()?.reject(toSundryError(error, "cannot start libcurl's thread"));
    }
  }
  growth = undefined;
}

export function acquireThread(): Promise<Thread> {
  for (const [thread, timer] of idle) {
    clearTimeout(timer);
    idle.delete(thread);
    lent++;
    return Promise.resolve(thread);
  }
  return new Promise((resolve, reject) => {
    waiting.push({ resolve, reject });
    growth ??= Promise.resolve().then(grow);
  });
}

export function releaseThread(thread: Thread): void {
  lent--;
  if (!thread.failure) offer(thread);
}

/** For a caller that must leave no thread behind. Those that other transfers are using stay. */
export async function stopIdleThreads(): Promise<void> {
  await growth;
  const threads = [...idle.keys()];
  idle.forEach((timer) => clearTimeout(timer));
  idle.clear();
  await Promise.all(threads.map((thread) => thread.stop()));
}

function offer(thread: Thread): void {
  const next = waiting.shift();
  if (next) {
    lent++;
    return next.resolve(thread);
  }
  const retire = (): void => {
    idle.delete(thread);
    void thread.stop();
  };
  idle.set(thread, setTimeout(retire, IDLE_MS).unref());
}
