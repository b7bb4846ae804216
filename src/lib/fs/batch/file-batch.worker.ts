import { type MessagePort, workerData } from 'node:worker_threads';
import { type Batch, runBatch } from './run.js';

const port = workerData as MessagePort;
port.on('message', (batch: Batch) => port.postMessage(runBatch(batch)));
port.postMessage('ready');
