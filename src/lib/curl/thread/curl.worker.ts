import { parentPort, workerData } from 'node:worker_threads';
import { CURLM } from '../constants.js';
import { Engine } from './engine.js';
import { type Command, Control, type SharedMemory } from './protocol.js';
import { Relay } from './relay.js';

const port = parentPort!;
const memory = workerData as SharedMemory;
const relay = new Relay(port, memory);
const engine = new Engine(relay);

port.on('message', (command: Command) => {
  Atomics.store(memory.control, Control.busy, 1);
  if (!relay.exiting) {
    const outcome = engine.execute(command);
    relay.drain();
    port.postMessage(outcome);
  }
  Atomics.store(memory.control, Control.busy, 0);
  Atomics.notify(memory.control, Control.busy);
});
port.postMessage({ code: CURLM.OK });
