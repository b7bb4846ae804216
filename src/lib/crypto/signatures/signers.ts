import type { KeyObject } from 'node:crypto';
import { BadFormatError, IllegalArgumentError, UnsupportedError } from '../../errors/index.js';
import { peekStatus } from '../../fs/internal.js';
import { inContext } from '../errors.js';
import { isOpenSshKey, parseOpenSshKey } from '../keys/openssh.js';
import { decodePem, importPem, isLockedPem, isOpenPgpBlock, readCertificate } from '../keys/pem.js';
import { findAuthorities, readKeyTexts } from '../keys/read.js';
import { isPemBlock } from '../keys/scan.js';
import { type KeyOptions, type KeySource, listOf, readKeyFile, warn } from '../keys/source.js';
import { encodeSshPublicKey, parseSshLine, sshTypeOf } from '../keys/ssh.js';
import { nodeCrypto } from '../node.js';
import { readAllowance, type SshSigner } from './allowed-signers.js';
import type { BareSigner } from './bare.js';
import { isMinisignKey, type MinisignSigner, readMinisignKey } from './minisign.js';
import { decodeSshSigningKey } from './ssh-key.js';

/** The given keys, by the formats that they can check. */
export interface Signers {
  ssh: SshSigner[];
  bare: BareSigner[];
  minisign: MinisignSigner[];
  /** Packets, which are read only if an OpenPGP signature needs them. */
  openpgp: Buffer[];
}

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

function addKey(signers: Signers, text: string, fileName: string): void {
  if (isOpenPgpBlock(text)) return void signers.openpgp.push(decodePem(text));
  if (isMinisignKey(text)) return void signers.minisign.push({ ...readMinisignKey(text), name: fileName });
  if (isOpenSshKey(text)) return addSsh(signers, { blob: parseOpenSshKey(text).blob, name: fileName });
  if (isLockedPem(text) || /^-----BEGIN ENCRYPTED|^RW\S{100}/.test(text))
    throw new BadFormatError('it is a private key', { hint: 'a signer is the public key' });
  if (isPemBlock(text)) return addPem(signers, text, fileName);
  if (/^age[1-]/i.test(text))
    throw new UnsupportedError('an age key cannot sign', {
      hint: "make one that can with 'sundry key generate --type ed25519'",
    });
  const line = parseSshLine(text);
  if (!line) throw new BadFormatError('it is not an SSH, minisign, OpenPGP or PEM key');
  const allowance = readAllowance(line.prefix);
  addSsh(signers, {
    ...allowance,
    blob: line.blob,
    name: allowance.principals ?? (line.comment || fileName),
  });
}

/** A key that cannot be read is an error if it is alone in its source, and otherwise a warning. */
export async function parseSigners(sources: readonly KeySource[], options: KeyOptions): Promise<Signers> {
  if (listOf(sources).length === 0) throw new IllegalArgumentError('a signer is needed');
  const signers: Signers = { ssh: [], bare: [], minisign: [], openpgp: [] };
  for (const source of sources) {
    const file = typeof source === 'object' && 'content' in source ? source : undefined;
    if (
      file &&
      typeof file.content !== 'string' &&
      Buffer.from(file.content.subarray(8, 12)).toString() === 'KBXf'
    )
      throw new UnsupportedError(`'${file.name}' is a gpg keybox`, {
        hint: 'write its keys out with gpg --export',
      });
    const { label, keys } = await readKeyTexts(source, options);
    const authorities = findAuthorities(keys);
    const failures: Error[] = [];
    for (const { text, place } of keys.filter((key) => !authorities.has(key)))
      await inContext(place, () => addKey(signers, text, file?.name ?? '')).catch((error: Error) =>
        failures.push(error),
      );
    if (failures.length === keys.length - authorities.size)
      throw failures[0] ?? new BadFormatError(`${label ?? 'the text'} holds no key`);
    for (const { message } of failures) warn(options, `${message}, so it is passed over`);
  }
  return signers;
}

/** Takes each word as the path of a file of keys or, if there is no such file, as an SSH or minisign public key. */
export async function readSigners(words: readonly string[]): Promise<KeySource[]> {
  const sources: KeySource[] = [];
  for (const word of words) {
    const isKey = isMinisignKey(word) || /(?:ssh|ecdsa|sk)-\S{1,60} AAAA|-----BEGIN /.test(word);
    if (/^https?:\/\//i.test(word))
      throw new IllegalArgumentError('a signer is a file or a key, not a URL', {
        hint: 'download the key once, check it, and keep it with your project',
      });
    sources.push(isKey && !peekStatus(word) ? word : await readKeyFile(word));
  }
  return sources;
}
