import type { KeyObject } from 'node:crypto';
import { BadFormatError, UnsupportedError } from '../../errors/index.js';
import { encodeBase64 } from '../bytes.js';
import { hash } from '../hash/hash.js';
import { curveOf, encodeSshPublicKey, jwkInteger, readSshKeyFields, sshTypeOf } from '../keys/ssh.js';
import { sshInteger, SshReader, writeSsh } from '../keys/ssh-wire.js';
import { nodeCrypto } from '../node.js';
import { checkStrength, type Validity, weakHash } from './problems.js';

/* SSH's keys and raw signatures: RFC 5656, 8332 and 8709, and OpenSSH's PROTOCOL.u2f and PROTOCOL.certkeys. */

export interface SshCertificate extends Validity {
  isForUser: boolean;
  principals: string[];
  authority: Buffer;
  signed: Buffer;
  signature: Buffer;
}

export interface SshSigningKey {
  key: KeyObject;
  /** The name of the type and the encoding of the key, without any certificate. */
  type: string;
  blob: Buffer;
  /** For a key on a hardware token. */
  application?: Buffer | undefined;
  certificate?: SshCertificate | undefined;
}

const CERTIFICATE_SUFFIX = '-cert-v01@openssh.com';
const USER_CERTIFICATE = 1;
const LATEST_SECOND = 253_402_300_799n;

export function damagedSignature(): BadFormatError {
  return new BadFormatError('the SSH signature is damaged');
}

function readCertificate(reader: SshReader): SshCertificate {
  const time = (): Date => {
    const seconds = reader.take(8).readBigUInt64BE();
    return new Date(Number(seconds < LATEST_SECOND ? seconds : LATEST_SECOND) * 1000);
  };
  const [, kind, , names] = [reader.take(8), reader.number(), reader.bytes(), new SshReader(reader.bytes())];
  const principals: string[] = [];
  while (!names.done) principals.push(names.bytes().toString());
  const [from, until] = [time(), time()];
  // The critical options, the extensions and a reserved field are about logging in.
  const [, , , authority] = [reader.bytes(), reader.bytes(), reader.bytes(), reader.bytes()];
  const signed = reader.taken;
  return {
    isForUser: kind === USER_CERTIFICATE,
    principals,
    from,
    until,
    authority,
    signed,
    signature: reader.bytes(),
  };
}

export function decodeSshSigningKey(encoded: Buffer): SshSigningKey {
  const reader = new SshReader(encoded);
  const name = reader.text();
  const isCertificate = name.endsWith(CERTIFICATE_SUFFIX);
  const isToken = name.startsWith('sk-');
  const base = name.replace(/(?:-cert-v01)?@openssh\.com$/, '').replace(/^sk-/, '');
  if (isCertificate) reader.bytes();
  const key = readSshKeyFields(reader, base);
  if (!key)
    throw new UnsupportedError(
      `an SSH key of type ${name.slice(0, 50).replaceAll(/[^ -~]/g, '?')} is not supported`,
    );
  const application = isToken ? reader.bytes() : undefined;
  const certificate = isCertificate ? readCertificate(reader) : undefined;
  reader.end();

  const type = isToken ? `sk-${base}@openssh.com` : base;
  const fields = encodeSshPublicKey(key).subarray(writeSsh(base).length);
  const blob = Buffer.concat([writeSsh(type), fields, application ? writeSsh(application) : Buffer.of()]);
  return { key, type, blob, application, certificate };
}

export function sshFingerprint(blob: Buffer): string {
  return `SHA256:${encodeBase64(hash('sha256', blob), false)}`;
}

/** Judges what can be judged without the message, and returns the test of one. */
export function prepareSshVerify(signer: SshSigningKey, signature: Buffer): (message: Buffer) => boolean {
  const { key, type, application } = signer;
  const reader = new SshReader(signature, damagedSignature);
  const algorithm = reader.text();
  let bytes = reader.bytes();
  const tokenState = application && reader.take(5);
  reader.end();

  checkStrength(key);
  if (algorithm === 'ssh-rsa') throw weakHash('SHA-1');
  const rsaBits = type === 'ssh-rsa' ? /^rsa-sha2-(256|512)$/.exec(algorithm)?.[1] : undefined;
  if (!rsaBits && algorithm !== type) throw damagedSignature();
  // Some signers leave out the zeros at the start of an RSA signature, and OpenSSH puts them back.
  const missing = rsaBits ? Math.ceil(key.asymmetricKeyDetails!.modulusLength! / 8) - bytes.length : 0;
  if (missing > 0) bytes = Buffer.concat([Buffer.alloc(missing), bytes]);
  const curve = curveOf(key);
  if (curve) {
    const pair = new SshReader(bytes, damagedSignature);
    bytes = Buffer.concat(
      [pair.integer(), pair.integer()].map((n) => Buffer.from(jwkInteger(n, curve.size), 'base64url')),
    );
    pair.end();
    if (bytes.length !== 2 * curve.size) throw damagedSignature();
  }
  return (message) => {
    const signed = tokenState
      ? Buffer.concat([hash('sha256', application), tokenState, hash('sha256', message)])
      : message;
    const digest = rsaBits ? `sha${rsaBits}` : curve?.hash;
    return nodeCrypto().verify(digest, signed, { key, dsaEncoding: 'ieee-p1363' }, bytes);
  };
}

export function signSsh(key: KeyObject, message: Buffer): Buffer {
  const { sign } = nodeCrypto();
  const [type, curve] = [sshTypeOf(key)!, curveOf(key)];
  if (type === 'ssh-rsa') return writeSsh('rsa-sha2-512', sign('sha512', message, key));
  if (!curve) return writeSsh(type, sign(null, message, key));
  const pair = sign(curve.hash, message, { key, dsaEncoding: 'ieee-p1363' });
  return writeSsh(
    type,
    writeSsh(sshInteger(pair.subarray(0, curve.size)), sshInteger(pair.subarray(curve.size))),
  );
}
