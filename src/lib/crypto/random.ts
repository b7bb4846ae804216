import { checkLimit } from '../errors/internal.js';
import { checkWholeNumber } from './arguments.js';
import { CryptoBuffer } from './bytes.js';
import { RANDOM_LIMIT } from './limits.js';
import { nodeCrypto } from './node.js';

/**
 * Bytes from the system's secure generator. Fewer than 1 is an `IllegalArgumentError`.
 *
 * @example
 * randomBytes(16).toHex();
 */
export function randomBytes(count: number): CryptoBuffer {
  checkWholeNumber('the number of random bytes', count);
  checkLimit(RANDOM_LIMIT, count);
  return nodeCrypto().randomFillSync(new CryptoBuffer(count));
}
