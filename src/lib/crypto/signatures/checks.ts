import { checkLimit } from '../../errors/internal.js';
import type { HashAlgorithm } from '../hash/algorithms.js';
import { Hash } from '../hash/hash.js';
import { UNHASHED_LIMIT } from '../limits.js';
import { mostTelling } from './problems.js';
import type { SignatureCheck, Verification } from './types.js';

type Judge = (message: Uint8Array) => Verification | Promise<Verification>;

/** For a signature over the data's digest. */
export function checkByDigest(algorithm: HashAlgorithm, judge: Judge): SignatureCheck {
  const hash = new Hash(algorithm);
  return {
    write: (chunk) => Promise.resolve(void hash.update(chunk)),
    finish: async () => judge(hash.digest()),
  };
}

/** For a signature over the data itself. */
export function checkWhole(judge: Judge): SignatureCheck {
  const chunks: Buffer[] = [];
  let size = 0;
  return {
    write: (chunk) =>
      new Promise((resolve) => {
        checkLimit(UNHASHED_LIMIT, (size += chunk.length));
        resolve(void chunks.push(Buffer.from(chunk)));
      }),
    finish: async () => judge(Buffer.concat(chunks.splice(0), size)),
  };
}

/** Gives the data to several checks, of which one must hold. */
export function checkAny(checks: readonly SignatureCheck[]): SignatureCheck {
  if (checks.length === 1) return checks[0]!;
  return {
    async write(chunk) {
      for (const check of checks) await check.write(chunk);
    },
    async finish() {
      const outcomes = await Promise.allSettled(checks.map((check) => check.finish()));
      const held = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
      if (held.length > 0) return held.find(({ keyExpired }) => !keyExpired) ?? held[0]!;
      throw mostTelling(outcomes.map((outcome) => (outcome as PromiseRejectedResult).reason as unknown));
    },
  };
}

/** Each check is a pass over the data, and whoever wrote the signatures chose how many there are. */
const MAX_CHECKS = 8;

/** Starts a check for each signature that can still hold, or throws why none can. */
export async function checkEach<T>(
  signatures: readonly T[],
  start: (signature: T) => SignatureCheck | Promise<SignatureCheck>,
): Promise<SignatureCheck> {
  const checks: SignatureCheck[] = [];
  const failures: unknown[] = [];
  for (const signature of signatures) {
    try {
      if (checks.length < MAX_CHECKS) checks.push(await start(signature));
    } catch (error) {
      failures.push(error);
    }
  }
  if (checks.length === 0) throw mostTelling(failures);
  return checkAny(checks);
}
