import type { RsaKey } from '../keys/rsa.js';
import type { Header, Stanza } from './header.js';

/** A public key to encrypt to. */
export interface Recipient {
  /** As a recipients file holds it. */
  text: string;
  /** Absent for the types that the age package wraps for. */
  wrap?: (fileKey: Uint8Array) => Stanza | Promise<Stanza>;
  rsa?: RsaKey;
}

/** A private key to decrypt with. */
export interface Identity {
  recipient(): Recipient | Promise<Recipient>;
  /** Returns nothing if the header is not for this key. */
  unwrap(header: Header): Uint8Array | undefined | Promise<Uint8Array | undefined>;
  rsa?: (() => Promise<RsaKey>) | undefined;
}
