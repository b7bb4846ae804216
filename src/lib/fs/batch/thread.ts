import type { MessagePort, Worker } from 'node:worker_threads';
import { toSundryError } from '../../errors/index.js';
import { workerPath } from '../../io/index.js';
import type { Batch, Outcome } from './run.js';

/** Enough that the thread has work while the main one is busy with a batch of its own. */
const MOST_QUEUED = 3;

/** A worker thread that runs batches in the order they are sent. */
export class BatchThread {
  readonly #threads = process.getBuiltinModule('node:worker_threads');
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #queued: ((outcome: Outcome) => void)[] = [];
  #ready = false;
  #failure: unknown;
  #wake: (() => void) | undefined;

  constructor() {
    const { port1, port2 } = new this.#threads.MessageChannel();
    this.#worker = new this.#threads.Worker(workerPath('file-batch'), {
      workerData: port2,
      transferList: [port2],
      execArgv: [],
      trackUnmanagedFds: false,
    });
    this.#worker.on('error', (error) => {
      this.#failure = error;
      this.#ready = false;
      this.#wake?.();
    });
    this.#port = port1.on('message', (message: Outcome | 'ready') => this.#receive(message));
  }

  /** Takes in the replies that have come, without waiting for the event loop. */
  hasRoom(): boolean {
    for (let next; (next = this.#threads.receiveMessageOnPort(this.#port));)
      this.#receive(next.message as Outcome | 'ready');
    return this.#ready && this.#queued.length < MOST_QUEUED;
  }

  send(batch: Batch, onDone: (outcome: Outcome) => void): void {
    this.#queued.push(onDone);
    this.#port.postMessage(batch);
  }

  /** Waits for all that was sent. A thread that never started was sent nothing, and is no failure. */
  async settle(): Promise<void> {
    while (this.#queued.length > 0) {
      if (this.#failure) throw toSundryError(this.#failure, 'a worker thread failed');
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  async stop(): Promise<void> {
    // Cut off in the middle of a file, the thread would leave descriptors open.
    await this.settle().catch(() => {});
    this.#port.close();
    await this.#worker.terminate();
  }

  #receive(message: Outcome | 'ready'): void {
    if (message === 'ready') this.#ready = true;
    else this.#queued.shift()!(message);
    this.#wake?.();
  }
}
