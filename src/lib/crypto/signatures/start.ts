import { checkLimit } from '../../errors/internal.js';
import { asBuffer, encodeName, splitLines } from '../../io/index.js';
import { type Bytes, toBuffer } from '../bytes.js';
import { inContext, SignatureError } from '../errors.js';
import { hash } from '../hash/hash.js';
import { decodePem } from '../keys/pem.js';
import type { KeyFile } from '../keys/source.js';
import { SIGNATURE_LIMIT } from '../limits.js';
import { checkByDigest, checkEach, checkWhole } from './checks.js';
import { CLEARSIGNED_BEGIN, findClearsigned } from './clearsigned.js';
import { checkOpenPgpSignatures } from './openpgp.js';
import { asText, checkDetached, type Expectations } from './recognize.js';
import { parseSigners } from './signers.js';
import type { SignatureCheck, Verification, VerifyOptions } from './types.js';

const SIGNATURE_SUFFIXES = ['.sig', '.minisig', '.asc'];
/** How far into the data a clearsigned text may begin. */
const HEAD_LENGTH = 4096;

export interface StartOptions extends VerifyOptions, Pick<Expectations, 'onHashesLeftOut'> {
  /** For messages: the quoted name of the data. */
  subject: string;
  /** Without `signature`: reads the file named like the data with this suffix, or gives nothing if there is none. */
  readBeside?: ((suffix: string) => Promise<KeyFile | undefined>) | undefined;
  /** The caller uses only the signed part of a clearsigned text, so more around it is no failure. */
  usesSignedPart?: boolean | undefined;
}

/** Returns nothing if the text is not clearsigned. */
async function verifyClearsigned(
  text: string,
  { signers }: Expectations,
  usesSignedPart = false,
): Promise<(Verification & { text: string }) | undefined> {
  const found = text.includes(CLEARSIGNED_BEGIN) ? findClearsigned(splitLines(text)) : undefined;
  if (!found) return undefined;
  const check = await checkOpenPgpSignatures([decodePem(found.signature)], signers.openpgp);
  await check.write(encodeName(found.lines.join('\r\n')));
  const verification = await check.finish();
  if (found.unsigned > 0 && !usesSignedPart)
    throw new SignatureError('unsigned-text', 'it has text outside its signed part', {
      hint: "'sundry verify -o' writes the signed part alone, and 'sundry hash -c --signer' reads no other",
    });
  return { ...verification, text: found.lines.map((line) => `${line}\n`).join('') };
}

/** Beside a file there is often a clearsigned copy, which vouches for the file only if they are the same. */
async function checkSignature(content: Buffer, expectations: Expectations): Promise<SignatureCheck> {
  checkLimit(SIGNATURE_LIMIT, content.length);
  const copy = await verifyClearsigned(asText(content) ?? '', expectations, true);
  if (!copy) return checkDetached(content, expectations);
  const { text, ...verification } = copy;
  return checkByDigest('sha256', (digest) => {
    const forms = [text, text.slice(0, -1), text.replaceAll('\n', '\r\n')];
    if (forms.some((form) => hash('sha256', form).equals(digest))) return verification;
    throw new SignatureError('mismatch', 'the signature is a clearsigned text, and the data differs from it');
  });
}

function startsClearsigned(head: Buffer): boolean {
  return (
    asText(head.subarray(0, Math.min(HEAD_LENGTH, head.length - (head.length % 2))))?.includes(
      CLEARSIGNED_BEGIN,
    ) ?? false
  );
}

/** With no signature at hand, the data must hold its own. It is refused as soon as its start shows that it does not. */
function checkOwnSignature(
  expectations: Expectations,
  { readBeside, usesSignedPart }: StartOptions,
): SignatureCheck {
  const missing = new SignatureError(
    'missing',
    readBeside
      ? `it is not clearsigned, and has no signature beside it (${SIGNATURE_SUFFIXES.join(', ')})`
      : 'it is not clearsigned, and no signature was given',
    {
      hint: 'give the file that was signed, and name its signature with --signature',
    },
  );
  const whole = checkWhole(
    async (data) =>
      (await verifyClearsigned(asText(asBuffer(data)) ?? '', expectations, usesSignedPart)) ??
      Promise.reject(missing),
  );
  let head = Buffer.of();
  return {
    finish: () => whole.finish(),
    async write(chunk) {
      if (head.length < HEAD_LENGTH) {
        head = Buffer.concat([head, chunk.subarray(0, HEAD_LENGTH)]);
        if (head.length >= HEAD_LENGTH && !startsClearsigned(head)) throw missing;
      }
      await whole.write(chunk);
    },
  };
}

async function findCheck(options: StartOptions): Promise<SignatureCheck> {
  const { signature, readBeside, namespace, onHashesLeftOut } = options;
  const expectations = { signers: await parseSigners(options.signers, options), namespace, onHashesLeftOut };
  const start = (file: Bytes | KeyFile): Promise<SignatureCheck> =>
    checkSignature(
      toBuffer(typeof file === 'object' && 'content' in file ? file.content : file),
      expectations,
    );
  if (signature !== undefined) return start(signature);

  // A project may sign in several formats, and the keys that were given decide among them.
  const failures: Promise<SignatureCheck>[] = [];
  for (const suffix of SIGNATURE_SUFFIXES) {
    const file = await readBeside?.(suffix);
    if (!file) continue;
    const check = start(file);
    if (await check.catch(() => void failures.push(check))) return check;
  }
  return failures.length > 0
    ? checkEach(failures, (failure) => failure)
    : checkOwnSignature(expectations, options);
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
    finish: () => inContext(context, () => check.finish()),
  };
}

/** Verifies a checksum list, of which the readers then take only the signed part. */
export async function verifyList(content: Uint8Array, options: StartOptions): Promise<Verification> {
  const isClearsigned = startsClearsigned(asBuffer(content));
  const check = await startVerifying({
    ...options,
    usesSignedPart: true,
    readBeside: isClearsigned ? undefined : options.readBeside,
  });
  await check.write(content);
  return check.finish();
}
