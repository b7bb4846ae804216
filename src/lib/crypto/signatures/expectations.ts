import type { SshSigner } from './allowed-signers.js';
import type { BareSigner } from './bare.js';
import type { MinisignSigner } from './minisign.js';
import type { KeyBlock } from './openpgp/keyring.js';

/** The given keys, by the formats that they can check. */
export interface Signers {
  ssh: SshSigner[];
  bare: BareSigner[];
  /** They serve signify too. */
  minisign: MinisignSigner[];
  /** Packets, which are parsed only if an OpenPGP signature needs them. */
  openpgp: KeyBlock[];
}

/** What a signature is held to. */
export interface Expectations {
  signers: Signers;
  namespace?: string | undefined;
  refuseExpired?: boolean | undefined;
  /** Hears of the line where a clearsigned text that is to be used whole has a header such as `Comment`. */
  onUnsignedHeader?: ((line: number) => void) | undefined;
  /** For data that can be read again. Only the usual hashes are then tried for a bare signature, and this hears of it. */
  onHashesLeftOut?: (() => void) | undefined;
}
