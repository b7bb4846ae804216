/** The cells of the memory that a `SignalWatch` shares with its thread. */
export const [READY, HEARD, EXPOSED] = [0, 1, 2];

export interface WatchData {
  state: Int32Array;
  /** Of the signals to listen for. */
  numbers: number[];
}
