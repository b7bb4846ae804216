import type * as OpenPgp from 'openpgp';
import { loadOptional } from '../../../io/index.js';

export interface Library {
  openpgp: typeof OpenPgp;
  config: OpenPgp.Config;
}

export function loadLibrary(): Library {
  const openpgp = loadOptional<typeof OpenPgp>('openpgp', 'checking an OpenPGP signature');
  // gpg takes secp256k1, and keys from before there were flags for their uses.
  return { openpgp, config: { ...openpgp.config, rejectCurves: new Set(), allowMissingKeyFlags: true } };
}

/** The library has no codes for its errors, and puts the innermost message last. */
export function reasonOf(error: unknown): string {
  return (error as Error).message.split(': ').at(-1)!;
}

/** Whether the mathematics failed, and not a rule about a signature that holds. */
export function isMismatch(error: unknown): boolean {
  return /did not match|verification failed/.test(reasonOf(error));
}

export function nameOf(key: OpenPgp.Key): string {
  return `the OpenPGP key ${key.getFingerprint().toUpperCase()}`;
}

/**
 * On Node the library verifies Brainpool and secp256k1 with a package that it does not install, unless the signed
 * bytes come as a stream. Every signature on a key covers what its private `writeForHash` gives, so that is made one.
 */
export function enableOtherCurves(key: OpenPgp.Key): void {
  if (!key.getKeys().some((part) => /^(?:brainpool|secp256k1)/.test(part.getAlgorithmInfo().curve ?? '')))
    return;
  const packet = key.keyPacket as unknown as { writeForHash: (version: number) => unknown };
  const write = packet.writeForHash.bind(packet);
  packet.writeForHash = (version) =>
    new ReadableStream({
      start(controller) {
        controller.enqueue(write(version));
        controller.close();
      },
    });
}
