import { IllegalArgumentError, LimitError } from '../../errors/index.js';
import { checkLimit } from '../../errors/internal.js';
import { asBuffer } from '../../io/index.js';
import { type Bytes, toBuffer } from '../bytes.js';
import { inContext, SignatureError } from '../errors.js';
import { hash } from '../hash/hash.js';
import { type KeyFile, warn } from '../keys/source.js';
import { SIGNATURE_LIMIT } from '../limits.js';
import { checkByDigest, checkEach } from './checks.js';
import type { Expectations } from './expectations.js';
import { checkOwnSignature, startsWithOwnSignature, verifyOwnSignature } from './own-signature.js';
import { dayOf } from './problems.js';
import { checkDetached, isDetachedSignature } from './recognize.js';
import { parseSigners } from './signers.js';
import type { SignatureCheck, Verification, VerifyOptions } from './types.js';

const SIGNATURE_SUFFIXES = ['.sig', '.minisig', '.asc', '.gpg', '.sign'];

export interface StartOptions extends VerifyOptions, Pick<Expectations, 'onHashesLeftOut'> {
  /** For messages: the quoted name of the data. */
  subject: string;
  /** Without `signature`: reads the file named like the data with this suffix, or gives nothing if there is none. */
  readBeside?: ((suffix: string) => Promise<KeyFile | undefined>) | undefined;
  /** The caller uses only the signed part of a clearsigned text, so more around it is no failure. */
  usesSignedPart?: boolean | undefined;
}

/** Beside a file there is often a signed copy, which vouches for the file only if they are the same. */
async function checkSignature(content: Buffer, expectations: Expectations): Promise<SignatureCheck> {
  checkLimit(SIGNATURE_LIMIT, content.length);
  const copy = await verifyOwnSignature(content, expectations, true);
  if (!copy) return checkDetached(content, expectations);
  const { text, ...verification } = copy;
  const isExact = verification.format === 'signify';
  const forms = isExact ? [text] : [text, text.slice(0, -1), text.replaceAll('\n', '\r\n')];
  return checkByDigest('sha256', (digest) => {
    if (forms.some((form) => hash('sha256', form).equals(digest))) return verification;
    const kind = isExact ? 'signed' : 'clearsigned';
    throw new SignatureError('mismatch', `the signature is a ${kind} text, and the data differs from it`);
  });
}

/** `FILE.gpg` is as often an encrypted copy of any size, and is then no failure. */
async function readCandidate(suffix: string, { readBeside }: StartOptions): Promise<Buffer | undefined> {
  const mayBeOther = suffix === '.gpg';
  const file = await readBeside?.(suffix).catch((error: Error) =>
    mayBeOther && error instanceof LimitError ? undefined : Promise.reject(error),
  );
  const content = file && toBuffer(file.content);
  const isOther = mayBeOther && content && !isDetachedSignature(content) && !startsWithOwnSignature(content);
  return isOther ? undefined : content;
}

async function findCheck(options: StartOptions): Promise<SignatureCheck> {
  const { signature, readBeside, namespace, refuseExpired, onHashesLeftOut } = options;
  if (namespace === '') throw new IllegalArgumentError('the namespace is empty');
  const signers = await parseSigners(options.signers, options);
  const onUnsignedHeader = (line: number): void =>
    warn(
      options,
      `the header on line ${line} of ${options.subject} is not signed; 'sundry verify -o' writes the signed part alone`,
    );
  const expectations = { signers, namespace, refuseExpired, onHashesLeftOut, onUnsignedHeader };
  const contentOf = (file: Bytes | KeyFile): Buffer =>
    toBuffer(typeof file === 'object' && 'content' in file ? file.content : file);
  if (signature !== undefined) return checkSignature(contentOf(signature), expectations);

  // A project may sign in several formats, and the keys that were given decide among them.
  const failures: Promise<SignatureCheck>[] = [];
  for (const suffix of SIGNATURE_SUFFIXES) {
    const content = await readCandidate(suffix, options);
    if (!content) continue;
    const check = checkSignature(content, expectations);
    if (await check.catch(() => void failures.push(check))) return check;
  }
  return failures.length > 0
    ? checkEach(failures, (failure) => failure)
    : checkOwnSignature(expectations, readBeside ? SIGNATURE_SUFFIXES : [], options.usesSignedPart);
}

/**
 * Reads the keys, finds the signature, and throws at once if no given key can have made it. Then write all the data
 * to the check, and `finish` it. One that is given up needs no closing.
 */
export async function startVerifying(options: StartOptions): Promise<SignatureCheck> {
  const context = `cannot verify ${options.subject}`;
  const check = await inContext(context, () => findCheck(options));
  return {
    write: (chunk) => inContext(context, () => check.write(chunk)),
    async finish() {
      const verification = await inContext(context, () => check.finish());
      const { keyExpired, fingerprint } = verification;
      if (keyExpired)
        warn(
          options,
          `the key ${fingerprint} expired on ${dayOf(keyExpired)}, after it signed ${options.subject}`,
        );
      return verification;
    },
  };
}

/** Verifies a checksum list, of which the readers then take only the signed part. */
export async function verifyList(content: Uint8Array, options: StartOptions): Promise<Verification> {
  const check = await startVerifying({
    ...options,
    usesSignedPart: true,
    readBeside: startsWithOwnSignature(asBuffer(content)) ? undefined : options.readBeside,
  });
  await check.write(content);
  return check.finish();
}
