import type { KeyObject } from 'node:crypto';
import { UnsupportedError } from '../../errors/index.js';
import { SignatureError } from '../errors.js';
import { formatPem } from '../keys/pem.js';
import { encodeSshPublicKey } from '../keys/ssh.js';
import { SshReader, writeSsh } from '../keys/ssh-wire.js';
import { matchesPatterns, type SshSigner } from './allowed-signers.js';
import { checkByDigest } from './checks.js';
import { checkValidity, mismatch, mostTelling, revoked, unknownKey, weakHash } from './problems.js';
import {
  damagedSignature,
  decodeSshSigningKey,
  prepareSshVerify,
  signSsh,
  sshFingerprint,
  type SshSigningKey,
} from './ssh-key.js';
import type { SignatureCheck } from './types.js';

/* The signatures of `ssh-keygen -Y`, as in OpenSSH's PROTOCOL.sshsig. */

export const SSH_LABEL = 'SSH SIGNATURE';
export const DEFAULT_NAMESPACE = 'file';
export const SIGNING_HASH = 'sha512';
const MAGIC = Buffer.from('SSHSIG');
const VERSION = 1;

function messageOf(namespace: string, hashName: string, digest: Uint8Array): Buffer {
  return Buffer.concat([MAGIC, writeSsh(namespace, '', hashName, digest)]);
}

export function formatSshSignature(key: KeyObject, namespace: string, digest: Uint8Array): string {
  const signature = signSsh(key, messageOf(namespace, SIGNING_HASH, digest));
  const fields = writeSsh(VERSION, encodeSshPublicKey(key), namespace, '', SIGNING_HASH, signature);
  return `${formatPem(SSH_LABEL, Buffer.concat([MAGIC, fields]), 70)}\n`;
}

/** The principals of a certificate that an authority may vouch for. */
function certifiedNames({ certificate }: SshSigningKey, authority: SshSigner): string {
  const { isForUser, principals, signed, signature, ...validity } = certificate!;
  const names = principals.filter((name) => matchesPatterns(authority.principals ?? '*', name));
  if (!isForUser || !prepareSshVerify(decodeSshSigningKey(authority.blob), signature)(signed))
    throw new SignatureError('unknown-key', "the signer's SSH certificate is not a valid one for a user");
  checkValidity("the signer's SSH certificate", validity);
  if (names.length > 0) return names.join(',');
  throw new SignatureError(
    'unknown-key',
    "the signer's SSH certificate is for no principal that its authority is given for",
  );
}

/** As in ssh-keygen, a certificate that is itself listed stands for its key, whatever its dates. */
function checkCertificateDates(signing: SshSigningKey, listed: SshSigningKey): void {
  const certificates = [signing.certificate, listed.certificate];
  if (certificates[0] && certificates[1]?.signed.equals(certificates[0].signed)) return;
  for (const certificate of certificates)
    if (certificate) checkValidity("the signer's SSH certificate", certificate);
}

/** Returns the name that the given keys have for the signing one. Several lines may list it, each with its limits. */
function findSigner(key: SshSigningKey, signers: readonly SshSigner[], namespace: string): string {
  const fingerprint = sshFingerprint(key.blob);
  const isOwn = ({ blob }: SshSigner): boolean => decodeSshSigningKey(blob).blob.equals(key.blob);
  const isIssuer = ({ blob }: SshSigner): boolean => key.certificate?.authority.equals(blob) ?? false;
  if (signers.some((signer) => signer.isRevoked && (isOwn(signer) || isIssuer(signer))))
    throw revoked(`the SSH key ${fingerprint}`);

  const failures: unknown[] = [];
  for (const signer of signers.filter((one) => (one.isAuthority ? isIssuer(one) : isOwn(one)))) {
    try {
      if (signer.namespaces !== undefined && !matchesPatterns(signer.namespaces, namespace))
        throw new SignatureError(
          'namespace',
          `the SSH key ${fingerprint} may not sign in the namespace '${namespace}'`,
        );
      checkValidity(`the SSH key ${fingerprint}`, signer);
      if (signer.isAuthority) return certifiedNames(key, signer);
      checkCertificateDates(key, decodeSshSigningKey(signer.blob));
      return signer.name;
    } catch (error) {
      failures.push(error);
    }
  }
  throw mostTelling([...failures, unknownKey('SSH', fingerprint)]);
}

export function checkSshSignature(
  bytes: Buffer,
  signers: readonly SshSigner[],
  namespace = DEFAULT_NAMESPACE,
): SignatureCheck {
  const reader = new SshReader(bytes, damagedSignature);
  if (!reader.take(MAGIC.length).equals(MAGIC) || reader.number() !== VERSION) throw damagedSignature();
  const [blob, signedFor, , hashName, signature] = [
    reader.bytes(),
    reader.bytes().toString(),
    reader.bytes(),
    reader.text(),
    reader.bytes(),
  ];
  reader.end();

  const key = decodeSshSigningKey(blob);
  if (signedFor !== namespace) {
    const shown = signedFor.slice(0, 64).replaceAll(/\p{C}/gu, '?');
    throw new SignatureError(
      'namespace',
      `the signature is for the namespace '${shown}', not '${namespace}'`,
      {
        hint: 'if that is the purpose that you expect, give it with --namespace',
      },
    );
  }
  const signer = findSigner(key, signers, namespace);
  if (hashName === 'sha1') throw weakHash('SHA-1');
  if (hashName !== 'sha256' && hashName !== 'sha512')
    throw new UnsupportedError('the SSH signature uses an unknown hash');
  const holds = prepareSshVerify(key, signature);
  return checkByDigest(hashName, (digest) => {
    if (!holds(messageOf(namespace, hashName, digest))) throw mismatch();
    return { format: 'ssh', signer, fingerprint: sshFingerprint(key.blob) };
  });
}
