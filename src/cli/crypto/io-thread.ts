import { currentContext } from '../../lib/io/index.js';

/**
 * For a command that computes on this thread with one read or write under way. The threads of libuv's pool would
 * take turns at those, each waking on whichever core it last had, which is often ours. Call it before the pool is
 * first used, and only where no call can wait for another, as two ends of a pipe do.
 */
export function useOneIoThread(): void {
  if (!currentContext().isGuest) process.env.UV_THREADPOOL_SIZE ??= '1';
}
