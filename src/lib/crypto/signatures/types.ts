import type { ByteSink, TaskOptions } from '../../io/index.js';
import type { Bytes } from '../bytes.js';
import type { KeyFile, KeyOptions, KeySource } from '../keys/source.js';

/** `bare` is a signature with nothing around it, as from `openssl dgst -sign` or `cosign sign-blob --key`. */
export type SignatureFormat = 'ssh' | 'minisign' | 'signify' | 'openpgp' | 'bare';

/** Who signed. */
export interface Verification {
  format: SignatureFormat;
  /** What the given key is called: its principal, comment, user or subject, or else its file's name. It may be empty. */
  signer: string;
  /** As the format's own tool prints it. For a bare signature, `SHA256:` and the digest of the key's DER. */
  fingerprint: string;
  /** minisign's trusted comment, which is signed too. */
  comment?: string;
  /** The signed part of a clearsigned text, or of signify's embedded form. */
  text?: string;
  /** When the OpenPGP key expired, if it has since it signed. */
  keyExpired?: Date;
}

export interface VerifyOptions extends KeyOptions, TaskOptions {
  /** The public keys to trust. No other is. */
  signers: readonly KeySource[];
  /** The content of the signature's file. Without it, the data must be clearsigned. */
  signature?: Bytes | KeyFile | undefined;
  /** What an SSH signature must have been made for. Default: `file`. */
  namespace?: string | undefined;
  /** Requires an OpenPGP key that is valid today. By default one that has expired since it signed gets a warning. */
  refuseExpired?: boolean | undefined;
}

export interface VerifyFileOptions extends VerifyOptions {
  /** In place of `signature`. Default: the file's path with `.sig`, `.minisig`, `.asc`, `.gpg` or `.sign`. */
  signaturePath?: string | undefined;
}

/** Takes the signed data in pieces. `finish` throws a `SignatureError` unless the signature holds for all of it. */
export interface SignatureCheck extends ByteSink {
  finish(): Promise<Verification>;
}
