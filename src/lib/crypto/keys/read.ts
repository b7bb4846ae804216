import type { X509Certificate } from 'node:crypto';
import { collect, decodeText } from '../../io/index.js';
import { decryptAge } from '../age/age.js';
import { readArmor } from '../age/armor.js';
import { resolvePassphrase } from '../arguments.js';
import { type Bytes, toBuffer } from '../bytes.js';
import { inContext, WrongKeyError } from '../errors.js';
import { recognizeFormat } from '../formats/recognize.js';
import { KEY_FILE_LIMIT } from '../limits.js';
import { startsWithKeys } from '../signatures/openpgp/packets.js';
import { derToPem, findJwks, isDer, jwkToPem } from './convert.js';
import { formatPem, readCertificate } from './pem.js';
import { RsaKey } from './rsa.js';
import { type KeyText, scanKeys } from './scan.js';
import type { KeyOptions, KeySource } from './source.js';

/** The text of one key, and where it is for messages. No message quotes the text, which may be a secret. */
export interface PlacedKey {
  text: string;
  place: string | undefined;
}

export interface KeyTexts {
  label: string | undefined;
  keys: PlacedKey[];
  /** Gives the passphrase of a locked key among them. */
  ask: () => Promise<string>;
}

/** With more certificates than this, a file is no chain, and comparing all pairs would take long. */
const LONGEST_CHAIN = 256;

async function scanContent(
  content: Bytes,
  ask: () => Promise<string>,
  signal?: AbortSignal,
): Promise<KeyText[]> {
  let bytes = toBuffer(content);
  if (isDer(bytes)) return [{ line: 1, text: derToPem(bytes) }];
  if (startsWithKeys(bytes)) return [{ line: 1, text: formatPem('PGP PUBLIC KEY BLOCK', bytes) }];

  // A key file may itself be an age file with a passphrase.
  const found = recognizeFormat(bytes);
  if (found?.format === 'age') {
    const locks = { identities: [], passphrase: ask, signal };
    bytes = await collect(
      await decryptAge(found.armored ? readArmor([bytes]) : [bytes], locks),
      KEY_FILE_LIMIT,
    );
  }
  const text = decodeText(bytes);
  return findJwks(text)?.map((jwk) => ({ line: 1, text: jwkToPem(jwk) })) ?? scanKeys(text);
}

/** Finds the keys of a source, in whichever form people keep them. */
export async function readKeyTexts(source: KeySource, options: KeyOptions): Promise<KeyTexts> {
  const { name, content } =
    typeof source === 'object' && 'content' in source
      ? source
      : { name: undefined, content: source instanceof RsaKey ? source.toPem() : source };
  const label = name && (name === '-' ? 'stdin' : `'${name}'`);
  const ask = async (): Promise<string> => {
    const { keyPassphrase } = options;
    if (keyPassphrase === undefined) throw new WrongKeyError('it is locked, and no passphrase was given');
    return resolvePassphrase(typeof keyPassphrase === 'function' ? () => keyPassphrase(name) : keyPassphrase);
  };
  const texts = await inContext(label, () => scanContent(content, ask, options.signal));
  const hasLines = texts.some(({ line }) => line > 1);
  const keys = texts.map(({ line, text }) => ({
    text,
    place: hasLines ? `line ${line} of ${label ?? 'the keys'}` : label,
  }));
  return { label, keys, ask };
}

function hasIssued(issuer: X509Certificate, other: X509Certificate): boolean {
  return (
    other.issuer === issuer.subject &&
    !other.publicKey.equals(issuer.publicKey) &&
    other.verify(issuer.publicKey)
  );
}

/** A certificate chain stands for its end. Whoever gives one does not mean the authorities above it. */
export function findAuthorities(keys: readonly PlacedKey[]): Set<PlacedKey> {
  const certificates = keys.map(({ text }) => readCertificate(text));
  const issued = certificates.filter((certificate) => certificate !== undefined).slice(0, LONGEST_CHAIN);
  return new Set(
    keys.filter((_, i) => certificates[i] && issued.some((other) => hasIssued(certificates[i]!, other))),
  );
}

const KEY_MARKS = [
  /-{4} ?BEGIN [A-Z\d ]{1,40}-{4}/,
  /AGE-(?:SECRET-KEY|PLUGIN)-[\w-]{50}|\bage1\w{58}|age-encryption\.org\/v1/,
  /(?:ssh|ecdsa|sk)-[\w@.-]{1,60} AAAA|PuTTY-User-Key-File/,
  /"kty"\s*:|untrusted comment: /,
];

/** Whether the bytes are a file of keys, public or private, in any form that is in use. */
export function isKeyFile(bytes: Buffer): boolean {
  if (isDer(bytes)) return true;
  // The marks are ASCII, which without the zeros is the same in UTF-16.
  const text = bytes.toString('latin1', 0, KEY_FILE_LIMIT.max).replaceAll('\0', '');
  return KEY_MARKS.some((mark) => mark.test(text));
}
