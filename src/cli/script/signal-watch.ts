import { constants } from 'node:os';
import { SIGNALS, type StopSignal } from '../signals.js';

const [READY, HEARD, EXPOSED] = [0, 1, 2];

/**
 * Node gives a thread no signals, but libuv does, through the binding that `process.on` uses.
 *
 * While the thread listens, no signal has its default action. So it stops soon after the first, and passes that
 * one on to a main thread that has taken its own listeners off and is still stuck.
 */
const THREAD = `
  const { parentPort, workerData: { state, numbers } } = require('node:worker_threads');
  process.noDeprecation = true;
  const { Signal } = process.binding('signal_wrap');
  const handles = numbers.map((number) => {
    const handle = new Signal();
    handle.onsignal = () => {
      if (Atomics.compareExchange(state, ${HEARD}, 0, number) !== 0) return;
      parentPort.postMessage('heard');
      setTimeout(() => handles.forEach((each) => each.close()), 250);
      setInterval(() => Atomics.load(state, ${EXPOSED}) && process.kill(process.pid, number), 1000);
    };
    if (handle.start(number)) throw new Error('cannot listen for a signal');
    return handle;
  });
  Atomics.store(state, ${READY}, 1);
  parentPort.postMessage('ready');
`;

/** Hears a stop signal on another thread, so that code which never returns to the event loop can ask about it. */
export class SignalWatch {
  /** Resolves when it listens, or has turned out to be unable to. */
  readonly started: Promise<void>;
  readonly #state = new Int32Array(new SharedArrayBuffer(12));

  /** @param onMessage Called in the event loop, when there may be a {@link signal}. */
  constructor(onMessage: () => void) {
    const workerData = { state: this.#state, numbers: SIGNALS.map((signal) => constants.signals[signal]) };
    this.started = new Promise<void>((resolve, reject) => {
      // Few scripts need the module, and the one that does may be unable to wait for an import.
      const { Worker } = process.getBuiltinModule('node:worker_threads');
      const thread = new Worker(THREAD, { eval: true, workerData, execArgv: [], env: {} });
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
