import { asBuffer, encodeName, splitLines } from '../../io/index.js';
import { SignatureError } from '../errors.js';
import { checkWhole } from './checks.js';
import type { Expectations } from './expectations.js';
import { checkOpenPgpSignatures } from './openpgp/check.js';
import { CLEARSIGNED_BEGIN, findClearsigned } from './openpgp/clearsigned.js';
import { asText, isDetachedSignature } from './recognize.js';
import { hasEmbeddedMessage, verifyEmbedded } from './signify.js';
import type { SignatureCheck, Verification } from './types.js';

/* Texts that hold their own signature: OpenPGP's clearsigned form, and signify's embedded one. */

/** How far into the data a clearsigned text may begin. */
const HEAD_LENGTH = 4096;

/**
 * Returns nothing if the content holds no signature of its own.
 *
 * @param usesSignedPart The caller uses only the signed part, so other text is no failure.
 */
export async function verifyOwnSignature(
  content: Buffer,
  expectations: Expectations,
  usesSignedPart = false,
): Promise<(Verification & { text: string }) | undefined> {
  const embedded = verifyEmbedded(content, expectations.signers.minisign);
  if (embedded) return embedded;
  const text = asText(content) ?? '';
  const found = text.includes(CLEARSIGNED_BEGIN) ? findClearsigned(splitLines(text)) : undefined;
  if (!found) return undefined;
  const check = await checkOpenPgpSignatures(found.readSignatures(), expectations);
  await check.write(encodeName(found.lines.join('\r\n')));
  const verification = await check.finish();
  if (found.unsigned !== undefined && !usesSignedPart)
    throw new SignatureError('unsigned-text', `line ${found.unsigned} has text outside its signed part`, {
      hint: "'sundry verify -o' writes the signed part alone, and 'sundry hash -c --signer' reads no other",
    });
  if (found.header !== undefined && !usesSignedPart) expectations.onUnsignedHeader?.(found.header);
  return { ...verification, text: found.lines.map((line) => `${line}\n`).join('') };
}

export function startsWithOwnSignature(head: Buffer): boolean {
  const text = asText(head.subarray(0, Math.min(HEAD_LENGTH, head.length - (head.length % 2))));
  return hasEmbeddedMessage(head.toString('latin1', 0, HEAD_LENGTH)) || !!text?.includes(CLEARSIGNED_BEGIN);
}

function explainMissing(head: Buffer, sought: readonly string[]): SignatureError {
  if (isDetachedSignature(head))
    return new SignatureError('missing', 'it is a detached signature', {
      hint: 'give the file that was signed in its place. If the two are not named alike, name this one with --signature',
    });
  if (asText(head)?.trimStart().startsWith('-----BEGIN PGP MESSAGE-----'))
    return new SignatureError('missing', 'it is an OpenPGP message, and neither clearsigned nor detached', {
      hint: "what 'gpg --sign' writes is not supported",
    });
  const rest =
    sought.length > 0 ? `has no signature beside it (${sought.join(', ')})` : 'no signature was given';
  return new SignatureError('missing', `it is not clearsigned, and ${rest}`, {
    hint: 'give the file that was signed, and name its signature with --signature',
  });
}

/**
 * With no signature at hand, the data must hold its own. It is refused as soon as its start shows that it does not.
 *
 * @param sought The suffixes under which no signature was found.
 */
export function checkOwnSignature(
  expectations: Expectations,
  sought: readonly string[],
  usesSignedPart?: boolean,
): SignatureCheck {
  let head = Buffer.of();
  const whole = checkWhole(
    async (data) =>
      (await verifyOwnSignature(asBuffer(data), expectations, usesSignedPart)) ??
      Promise.reject(explainMissing(head, sought)),
  );
  return {
    finish: () => whole.finish(),
    async write(chunk) {
      if (head.length < HEAD_LENGTH) {
        head = Buffer.concat([head, chunk.subarray(0, HEAD_LENGTH)]);
        if (head.length >= HEAD_LENGTH && !startsWithOwnSignature(head)) throw explainMissing(head, sought);
      }
      await whole.write(chunk);
    },
  };
}
