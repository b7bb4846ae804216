import type { HashAlgorithm } from './algorithms.js';

/** A digest and the algorithm that gives it. */
export interface Digest {
  readonly algorithm: HashAlgorithm;
  /** In lower case. */
  readonly hex: string;
  /** The text that it was read from did not name the algorithm. This is left out of copies and JSON. */
  readonly assumed?: boolean | undefined;
}
