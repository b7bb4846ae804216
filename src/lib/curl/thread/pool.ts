import { toSundryError } from '../../errors/index.js';
import { Thread } from './thread.js';

const IDLE_MS = 5000;

const idle = new Map<Thread, NodeJS.Timeout>();
const waiting: { resolve(thread: Thread): void; reject(error: Error): void }[] = [];
let growing = false;

/** Starts threads one by one, so that a burst of short transfers shares a few and a long one holds up none. */
async function grow(): Promise<void> {
  growing = true;
  while (waiting.length > 0) {
    try {
      const thread = new Thread();
      await thread.started;
      releaseThread(thread);
    } catch (error) {
      waiting.shift()?.reject(toSundryError(error, "cannot start libcurl's thread"));
    }
  }
  growing = false;
}

export function acquireThread(): Promise<Thread> {
  for (const [thread, timer] of idle) {
    clearTimeout(timer);
    idle.delete(thread);
    return Promise.resolve(thread);
  }
  return new Promise((resolve, reject) => {
    waiting.push({ resolve, reject });
    if (!growing) void grow();
  });
}

export function releaseThread(thread: Thread): void {
  if (thread.failure) return;
  const next = waiting.shift();
  if (next) return next.resolve(thread);
  const retire = (): void => {
    idle.delete(thread);
    thread.stop();
  };
  idle.set(thread, setTimeout(retire, IDLE_MS).unref());
}
