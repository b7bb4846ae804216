import type { AnyCallbacks } from '../callbacks.js';
import type { Pointer } from '../native.js';

/** Slots of the integers that a thread shares with its owner. */
export const Control = {
  /** 1 from when the thread posts a {@link Call} until the owner has put its result in `answer`. */
  asking: 0,
  answer: 1,
  /** 1 while the thread loads libcurl or carries out a command. */
  busy: 2,
  /** 1 once the process is ending. */
  exiting: 3,
  length: 4,
} as const;

/** Slots of the integers by which the owner steers one transfer, even while libcurl is at work on it. */
export const Steering = { paused: 0, aborted: 1, length: 2 } as const;

/** What a callback came to, unless it is a read's count of bytes. */
export const Answer = { done: 0, failed: -1, paused: -2, refused: -3 } as const;

/** The shared bytes are two pages: the thread fills one while the owner works on the other. */
export const PAGE_SIZE = 2 ** 20;

export interface SharedMemory {
  control: Int32Array;
  pages: SharedArrayBuffer;
}

export type Command = { multi: Pointer } & (
  | { name: 'add'; easy: Pointer; steering: Int32Array; callbacks: (keyof AnyCallbacks)[] }
  | { name: 'remove'; easy: Pointer }
  | { name: 'perform' }
  | { name: 'poll'; milliseconds: number }
  /** Performs and polls until a transfer ends or `queued[0]` says that another command waits. */
  | { name: 'run'; queued: Int32Array }
  | { name: 'cleanup' }
);

export interface Outcome {
  /** One of `CURLM`. */
  code: number;
  /** Of running transfers or, after `poll`, of ready sockets. */
  count?: number;
  ended?: { easy: Pointer; code: number }[];
}

/** Asks the owner to run a callback. */
export interface Call {
  callback: keyof AnyCallbacks;
  easy: Pointer;
  /** Where in the pages the callback's bytes are, or go. */
  start: number;
  length: number;
  numbers: number[];
  /** Whether the thread stands still until the answer comes. */
  parked: boolean;
}

export function sharedIntegers(count: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(count * Int32Array.BYTES_PER_ELEMENT));
}
