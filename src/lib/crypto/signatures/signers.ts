import type { KeyObject } from 'node:crypto';
import { BadFormatError, IllegalArgumentError, UnsupportedError } from '../../errors/index.js';
import { toBuffer } from '../bytes.js';
import { inContext } from '../errors.js';
import { isOpenSshKey, parseOpenSshKey } from '../keys/openssh.js';
import { importPem, isLockedPem, isOpenPgpBlock, readCertificate } from '../keys/pem.js';
import { findAuthorities, type PlacedKey, readKeyTexts } from '../keys/read.js';
import { isPemBlock } from '../keys/scan.js';
import { type KeyOptions, type KeySource, listOf, warn } from '../keys/source.js';
import { encodeSshPublicKey, parseSshLine, sshTypeOf } from '../keys/ssh.js';
import { nodeCrypto } from '../node.js';
import { readAllowance, type SshSigner } from './allowed-signers.js';
import type { Signers } from './expectations.js';
import { isMinisignKey, readMinisignKey } from './minisign.js';
import { decodeArmor } from './openpgp/armor.js';
import { splitPackets } from './openpgp/packets.js';
import { decodeSshSigningKey } from './ssh-key.js';

function addPem(signers: Signers, text: string, fileName: string): void {
  const imported = importPem(text);
  const key: KeyObject = imported.type === 'private' ? nodeCrypto().createPublicKey(imported) : imported;
  const certificate = readCertificate(text);
  const name = certificate?.subject?.replaceAll('\n', ', ') ?? fileName;
  const validity = certificate
    ? { from: new Date(certificate.validFrom), until: new Date(certificate.validTo) }
    : {};
  signers.bare.push({ key, name, ...validity });
  if (sshTypeOf(key)) signers.ssh.push({ blob: encodeSshPublicKey(key), name, ...validity });
}

function addSsh(signers: Signers, signer: SshSigner): void {
  const { key, application, certificate } = decodeSshSigningKey(signer.blob);
  signers.ssh.push(signer);
  // A bare signature has no namespace, so a key that is limited in any way cannot vouch for one.
  const isLimited = signer.namespaces ?? signer.isAuthority ?? signer.isRevoked ?? application ?? certificate;
  if (isLimited === undefined) signers.bare.push({ ...signer, key });
}

function addKey(signers: Signers, { text, place }: PlacedKey, fileName: string): void {
  if (isOpenPgpBlock(text)) {
    const what = 'the OpenPGP block';
    return void signers.openpgp.push({ packets: splitPackets(decodeArmor(text, what), what), place });
  }
  if (isMinisignKey(text)) return void signers.minisign.push({ ...readMinisignKey(text), name: fileName });
  if (isOpenSshKey(text)) return addSsh(signers, { blob: parseOpenSshKey(text).blob, name: fileName });
  if (isLockedPem(text) || /^-----BEGIN ENCRYPTED|^RW\S{100}/.test(text))
    throw new BadFormatError('it is a private key', { hint: 'a signer is the public key' });
  if (isPemBlock(text)) return addPem(signers, text, fileName);
  const line = parseSshLine(text);
  if (!line && /^age[1-]/i.test(text))
    throw new UnsupportedError('an age key cannot sign', {
      hint: "make one that can with 'sundry key generate --type ed25519'",
    });
  if (!line) throw new BadFormatError('it is not an SSH, minisign, OpenPGP or PEM key');
  if (line.comment.includes('@revoked'))
    throw new BadFormatError("it has '@revoked' in a key's comment", { hint: 'start a new line there' });
  const allowance = readAllowance(line.prefix);
  addSsh(signers, {
    ...allowance,
    blob: line.blob,
    name: allowance.principals ?? (line.comment || fileName),
  });
}

/** Stores of keys that only their own tool reads. */
export function foreignStoreOf(content: Buffer): { kind: string; hint: string } | undefined {
  if (content.toString('latin1', 8, 12) === 'KBXf')
    return { kind: 'a gpg keybox', hint: 'write its keys out with gpg --export' };
  if (content.toString('latin1', 0, 7) === 'SSHKRL\n')
    return { kind: "OpenSSH's binary list of revoked keys", hint: "list each as '@revoked * KEY'" };
  return undefined;
}

/** A key on an `@revoked` line vouches for nothing, in whichever form it is given elsewhere. */
function markRevoked({ ssh, bare }: Signers): void {
  const revoked = ssh.filter(({ isRevoked }) => isRevoked).map(({ blob }) => decodeSshSigningKey(blob).key);
  for (const signer of bare) signer.isRevoked = revoked.some((key) => key.equals(signer.key));
}

/**
 * A line that cannot be read only withholds trust, so among others it gets a warning. A block may hold a revocation,
 * so one that cannot be read is an error, as an `@revoked` line is.
 */
export async function parseSigners(sources: readonly KeySource[], options: KeyOptions): Promise<Signers> {
  if (listOf(sources).length === 0) throw new IllegalArgumentError('a signer is needed');
  const signers: Signers = { ssh: [], bare: [], minisign: [], openpgp: [] };
  for (const source of sources) {
    const file = typeof source === 'object' && 'content' in source ? source : undefined;
    const store = file && foreignStoreOf(toBuffer(file.content));
    if (store) throw new UnsupportedError(`'${file.name}' is ${store.kind}`, { hint: store.hint });
    const { label, keys } = await readKeyTexts(source, options);
    const authorities = findAuthorities(keys);
    const failures: Error[] = [];
    for (const key of keys.filter((one) => !authorities.has(one))) {
      await inContext(key.place, () => addKey(signers, key, file?.name ?? '')).catch((error: Error) => {
        if (isPemBlock(key.text) || key.text.includes('@revoked')) throw error;
        failures.push(error);
      });
    }
    if (failures.length === keys.length - authorities.size)
      throw failures[0] ?? new BadFormatError(`${label ?? 'the text'} holds no key`);
    for (const { message } of failures) warn(options, `${message}, so it is passed over`);
  }
  markRevoked(signers);
  return signers;
}
