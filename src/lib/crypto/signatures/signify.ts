import { BadFormatError } from '../../errors/index.js';
import { decodeName } from '../../io/index.js';
import { nodeCrypto } from '../node.js';
import { checkWhole } from './checks.js';
import { findMinisignSigner, type MinisignSigner, readSignatureLine } from './minisign.js';
import { mismatch } from './problems.js';
import type { SignatureCheck, Verification } from './types.js';

/*
 * OpenBSD's signify writes the first two lines of minisign's legacy form, with the same keys. With `-e` the message
 * follows them, as in its lists of checksums. The comment is not signed.
 */

const HEAD = /^untrusted comment: [^\0-\x1f]{0,1024}\r?\n(RW[Q-T][A-Za-z\d+/]{96}=)(?:\r?\n|$)/;
const LONGEST_HEAD = 1200;

/** Whether the text is a signature with its message after it. */
export function hasEmbeddedMessage(text: string): boolean {
  const [head] = HEAD.exec(text) ?? [];
  return head !== undefined && !/^\s*(?:$|trusted comment:)/.test(text.slice(head.length));
}

/** The text without the signature in front of it, if it has one. Its lines keep their numbers, unless NUL ends them. */
export function blankEmbeddedSignature(text: string, zero = false): string {
  return hasEmbeddedMessage(text) ? text.replace(HEAD, zero ? '' : '\n\n') : text;
}

function prepare(line: string, signers: readonly MinisignSigner[]): (message: Uint8Array) => Verification {
  const parts = readSignatureLine(line);
  if (!parts || parts.isOfDigest) throw new BadFormatError('the signify signature is damaged');
  const { key, name } = findMinisignSigner('signify', parts.id, signers);
  return (message) => {
    if (!nodeCrypto().verify(null, message, key, parts.signature)) throw mismatch();
    return { format: 'signify', signer: name, fingerprint: parts.id };
  };
}

export function checkSignifySignature(line: string, signers: readonly MinisignSigner[]): SignatureCheck {
  return checkWhole(prepare(line, signers));
}

/** Returns nothing unless the bytes are a signature with its message after it. */
export function verifyEmbedded(
  content: Buffer,
  signers: readonly MinisignSigner[],
): (Verification & { text: string }) | undefined {
  const start = content.toString('latin1', 0, 2 * LONGEST_HEAD);
  if (!hasEmbeddedMessage(start)) return undefined;
  const [head, line] = HEAD.exec(start)!;
  const message = content.subarray(head.length);
  return { ...prepare(line!, signers)(message), text: decodeName(message) };
}
