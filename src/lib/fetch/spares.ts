import { type Context, currentContext, startTimer } from '../io/index.js';

/** Servers drop idle connections after a few seconds. */
const IDLE_TIME = 4000;

interface Spare {
  key: string;
  item: unknown;
  close(): void;
}

/**
 * The connections that wait for another request. They belong to one context, whose variables chose whom to trust,
 * and none keeps the process alive.
 */
class Spares {
  /** Ends what the connections ran on, once they have all closed. */
  lastStep: (() => Promise<void>) | undefined;
  readonly #spares = new Map<Spare, () => void>();
  readonly #pending = new Set<Promise<unknown>>();
  #closed = false;

  /** @param key All that went into making the connection. */
  keep(key: string, item: unknown, close: () => unknown): void {
    const spare: Spare = {
      key,
      item,
      close: () => {
        this.#forget(spare);
        this.waitFor(Promise.resolve(close()));
      },
    };
    if (this.#closed) spare.close();
    else
      this.#spares.set(
        spare,
        startTimer(IDLE_TIME, () => spare.close(), { keepAlive: false }),
      );
  }

  take<T>(key: string, fits: (item: T) => boolean = () => true): T | undefined {
    const spare = [...this.#spares.keys()].find((each) => each.key === key && fits(each.item as T));
    if (spare) this.#forget(spare);
    return spare?.item as T | undefined;
  }

  /** Has {@link close} wait for work that goes on behind its caller's back. */
  waitFor(work: Promise<unknown>): void {
    const settled: Promise<unknown> = work.catch(() => {}).then(() => this.#pending.delete(settled));
    this.#pending.add(settled);
  }

  /** For a command whose process goes on without it. Nothing is kept afterwards. A server that is slow to say goodbye is not waited for. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const spare of [...this.#spares.keys()]) spare.close();
    let cancel: (() => void) | undefined;
    await Promise.race([
      this.#windDown(),
      new Promise<void>((resolve) => (cancel = startTimer(IDLE_TIME, resolve))),
    ]);
    cancel?.();
  }

  async #windDown(): Promise<void> {
    while (this.#pending.size > 0) await Promise.all(this.#pending);
    await this.lastStep?.();
  }

  #forget(spare: Spare): void {
    this.#spares.get(spare)?.();
    this.#spares.delete(spare);
  }
}

const byContext = new WeakMap<Context, Spares>();

export function currentSpares(): Spares {
  const context = currentContext();
  if (!byContext.has(context)) byContext.set(context, new Spares());
  return byContext.get(context)!;
}
