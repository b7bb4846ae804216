import { parentPort, workerData } from 'node:worker_threads';
import { CURLM } from '../constants.js';
import { Engine } from './engine.js';
import { type Command, Control, type Outcome, type SharedMemory } from './protocol.js';
import { Relay } from './relay.js';

const port = parentPort!;
const memory = workerData as SharedMemory;
const relay = new Relay(port, memory);

/** koffi aborts the process if Node ends the thread in the middle of a call, so an exit waits for this to return. */
function report(work: () => Outcome): void {
  Atomics.store(memory.control, Control.busy, 1);
  try {
    if (!relay.exiting) port.postMessage(work());
  } finally {
    Atomics.store(memory.control, Control.busy, 0);
    Atomics.notify(memory.control, Control.busy);
  }
}

report(() => {
  const engine = new Engine(relay);
  port.on('message', (command: Command) =>
    report(() => {
      const outcome = engine.execute(command);
      relay.drain();
      return outcome;
    }),
  );
  return { code: CURLM.OK };
});
