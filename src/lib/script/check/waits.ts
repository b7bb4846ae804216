import type { Diagnostics } from '../diagnostics.js';
import type { Span } from '../syntax/source.js';
import type { Callable } from './tree.js';
import type { RoutineType } from './types.js';

/** Finds the routines that can reach a built-in that waits. Only they become asynchronous. */
export class WaitGraph {
  readonly #waiting: Callable[] = [];
  readonly #holders = new Map<string, Callable>();
  readonly #forbidden: { callable: Callable; at: Span | undefined; message: string; hint: string }[] = [];

  markWaiting(callable: Callable, at: Span): void {
    if (callable.waitsAt) return;
    callable.waitsAt = at;
    this.#waiting.push(callable);
  }

  addCall(caller: Callable, callee: Callable, at: Span): void {
    callee.callers.push({ caller, at });
  }

  /** Stands for every routine of this signature that the script uses as a value. */
  holderOf(type: RoutineType): Callable {
    const key = type.key.replaceAll('Const ', '');
    if (!this.#holders.has(key)) this.#holders.set(key, { waitsAt: undefined, callers: [] });
    return this.#holders.get(key)!;
  }

  /** Has {@link settle} report it if it waits: at `at`, or else at the call that does. */
  forbid(callable: Callable, at: Span | undefined, message: string, hint: string): void {
    this.#forbidden.push({ callable, at, message, hint });
  }

  settle(diagnostics: Diagnostics): void {
    for (const callee of this.#waiting)
      for (const { caller, at } of callee.callers) this.markWaiting(caller, at);
    for (const { callable, at, message, hint } of this.#forbidden)
      if (callable.waitsAt) diagnostics.report(at ?? callable.waitsAt, message, hint);
  }
}
