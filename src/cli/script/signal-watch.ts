import { constants } from 'node:os';
import { workerPath } from '../../lib/io/index.js';
import { SIGNALS, type StopSignal } from '../signals.js';
import { EXPOSED, HEARD, READY, type WatchData } from './watch-state.js';

/** Hears a stop signal on another thread, so that code which never returns to the event loop can ask about it. */
export class SignalWatch {
  /** Resolves when it listens, or has turned out to be unable to. */
  readonly started: Promise<void>;
  readonly #state = new Int32Array(new SharedArrayBuffer(12));

  /** @param onMessage Called in the event loop, when there may be a {@link signal}. */
  constructor(onMessage: () => void) {
    const workerData: WatchData = {
      state: this.#state,
      numbers: SIGNALS.map((signal) => constants.signals[signal]),
    };
    this.started = new Promise<void>((resolve, reject) => {
      // Few scripts need the module, and the one that does may be unable to wait for an import.
      const { Worker } = process.getBuiltinModule('node:worker_threads');
      const thread = new Worker(workerPath('signal-watch'), { workerData, execArgv: [], env: {} });
      thread.on('error', reject).on('message', () => (thread.unref(), resolve(), onMessage()));
    }).catch(() => {});
  }

  get isReady(): boolean {
    return Atomics.load(this.#state, READY) === 1;
  }

  get signal(): StopSignal | undefined {
    const number = Atomics.load(this.#state, HEARD);
    return number === 0 ? undefined : SIGNALS.find((signal) => constants.signals[signal] === number);
  }

  /** Whether the main thread wants a signal to end the process. */
  set exposed(exposed: boolean) {
    Atomics.store(this.#state, EXPOSED, Number(exposed));
  }
}
