import { type Digest, Hash, type KeyFile, type Verification, verifyDigest } from '../../crypto/index.js';
import {
  prepareHashes,
  SIGNATURE_LIMIT,
  type SignatureCheck,
  type StartOptions,
  startVerifying,
  verifyList,
} from '../../crypto/internal.js';
import { IllegalArgumentError } from '../../errors/index.js';
import { TEXT_FILE_LIMIT } from '../../io/index.js';
import { parseUrl, withScheme } from '../request/url.js';
import { quoteUrl } from '../secrets.js';
import { findListedDigest, readList, tryDigest } from './checksum.js';
import { Companions } from './companions.js';
import type { DownloadOptions } from './options.js';
import type { Check, Proof } from './verifier.js';

/** How to verify the signature of what is at `place`. It reads each signature once. */
async function planSignature(
  place: string,
  companions: Companions,
  { signers, signature, namespace, refuseExpired, signal, onWarning }: DownloadOptions,
): Promise<StartOptions> {
  const found = new Map<string, Promise<KeyFile | undefined>>();
  const readBeside = (suffix: string): Promise<KeyFile | undefined> => {
    if (!found.has(suffix)) found.set(suffix, companions.readBeside(place, suffix, SIGNATURE_LIMIT));
    return found.get(suffix)!;
  };
  return {
    signers: signers!,
    subject: quoteUrl(place),
    namespace,
    refuseExpired,
    signal,
    onWarning: onWarning && ((message) => void onWarning(message)),
    signature: typeof signature === 'string' ? await companions.read(signature, SIGNATURE_LIMIT) : signature,
    readBeside: place === '-' ? undefined : readBeside,
  };
}

function checkBoth(
  subject: string,
  digest?: Digest,
  signature?: SignatureCheck,
  signed?: Verification,
): Check {
  const hash = digest && new Hash(digest.algorithm);
  return {
    async write(chunk) {
      hash?.update(chunk);
      await signature?.write(chunk);
    },
    async finish() {
      // A download that differs may have been tampered with, so no hint may blame how the digest was written.
      if (hash) verifyDigest({ algorithm: digest.algorithm, hex: digest.hex }, hash.digest(), subject);
      return (await signature?.finish()) ?? signed;
    },
  };
}

/**
 * What the body at `address` must be shown to be. A signature covers the checksum list if there is one, and else the
 * body. Whatever can be found wrong without the body is thrown here.
 *
 * @param path Where the body is to go, by which name a list may know it.
 */
export async function findProof(
  address: string | URL,
  path: string | undefined,
  options: DownloadOptions,
): Promise<Proof> {
  const { checksum, signers, onWarning } = options;
  if (!signers && options.signature !== undefined)
    throw new IllegalArgumentError('a signature needs the keys of those who may have made it');
  const { url } = parseUrl(address);
  const companions = new Companions(url, options);
  let digest = typeof checksum === 'string' ? tryDigest(checksum) : checksum;
  let signed: Verification | undefined;

  if (typeof checksum === 'string' && !digest) {
    const content = await companions.read(checksum, TEXT_FILE_LIMIT);
    if (signers) signed = await verifyList(content, await planSignature(checksum, companions, options));
    const list = readList(content, checksum);
    if (list.clearsigned && !signed)
      await onWarning?.(`the signature in ${quoteUrl(checksum)} was not checked`);
    digest = findListedDigest(list, checksum, url, path);
  }
  if (digest) await prepareHashes([digest.algorithm]);

  const plan = signers && !signed ? await planSignature(withScheme(address), companions, options) : undefined;
  let unused = plan && (await startVerifying(plan));
  return {
    kind: digest ? 'checksum' : 'signature',
    async start() {
      const signature = unused ?? (plan && (await startVerifying(plan)));
      unused = undefined;
      return checkBoth(quoteUrl(url), digest, signature, signed);
    },
  };
}
