import { parentPort, workerData } from 'node:worker_threads';
import { type Board, Hand } from './board.js';

parentPort!.on('message', (board: Board) => {
  const hand = new Hand(board, workerData as number);
  for (let index; (index = hand.claim()) !== undefined;) hand.settle(index);
});
