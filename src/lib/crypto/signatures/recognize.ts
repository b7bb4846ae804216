import { BadFormatError } from '../../errors/index.js';
import { decodeText, splitLines } from '../../io/index.js';
import { decodeBase64 } from '../bytes.js';
import { decodePem } from '../keys/pem.js';
import { scanKeys } from '../keys/scan.js';
import { checkBareSignature, isBareSignature } from './bare.js';
import { checkEach } from './checks.js';
import type { Expectations } from './expectations.js';
import { checkMinisignSignature, readSignatureLine, startsWithUntrustedComment } from './minisign.js';
import { decodeArmor } from './openpgp/armor.js';
import { checkOpenPgpSignatures } from './openpgp/check.js';
import { splitPackets, startsWithSignature } from './openpgp/packets.js';
import { checkSignifySignature } from './signify.js';
import { checkSshSignature, SSH_LABEL } from './ssh.js';
import type { SignatureCheck } from './types.js';

const OPENPGP_SIGNATURE = 'the OpenPGP signature';

/** Returns nothing for binary data. */
export function asText(bytes: Buffer): string | undefined {
  try {
    const text = decodeText(bytes);
    return /[\0-\x08\x0e-\x1a]/.test(text.slice(0, 64)) ? undefined : text;
  } catch {
    return undefined;
  }
}

function blocksOf(text: string, label: string): string[] {
  const begin = `-----BEGIN ${label}-----`;
  if (!text.includes(begin)) return [];
  return scanKeys(text).flatMap((block) => (block.text.startsWith(begin) ? [block.text] : []));
}

/** Whether the bytes start as a signature that shows what it is, which a bare one does not. */
export function isDetachedSignature(head: Buffer): boolean {
  const text = asText(head) ?? '';
  if (startsWithUntrustedComment(text))
    return readSignatureLine(text.trim().split('\n')[1] ?? '') !== undefined;
  return /^\s*-----BEGIN (?:PGP|SSH) SIGNATURE-----/.test(text) || startsWithSignature(head);
}

/** Base64 as cosign 2 writes it, or the signature in a cosign bundle. */
function decodeBare(text: string): Buffer | undefined {
  const bundled = /"(?:base64Signature|signature)"\s*:\s*"([A-Za-z\d+/=]+)"/.exec(
    text.trimStart().startsWith('{') ? text : '',
  );
  return decodeBase64(bundled?.[1] ?? text.replaceAll(/\s/g, ''), true);
}

/** Tells a detached signature's format by its content, and judges all that can be judged without the data. */
export async function checkDetached(content: Buffer, expectations: Expectations): Promise<SignatureCheck> {
  const { signers, namespace, onHashesLeftOut } = expectations;
  const text = asText(content) ?? '';
  if (startsWithUntrustedComment(text)) {
    const lines = splitLines(text).filter((line) => line.trim() !== '');
    const isSignify = lines.length === 2 && !readSignatureLine(lines[1]!)?.isOfDigest;
    return isSignify
      ? checkSignifySignature(lines[1]!, signers.minisign)
      : checkMinisignSignature(lines, signers.minisign);
  }
  const ssh = blocksOf(text, SSH_LABEL).map(decodePem);
  if (ssh.length > 0) return checkEach(ssh, (bytes) => checkSshSignature(bytes, signers.ssh, namespace));
  const checkPackets = (blocks: Buffer[]): Promise<SignatureCheck> =>
    checkOpenPgpSignatures(
      blocks.flatMap((block) => splitPackets(block, OPENPGP_SIGNATURE)),
      expectations,
    );
  const armored = blocksOf(text, 'PGP SIGNATURE');
  if (armored.length > 0) return checkPackets(armored.map((block) => decodeArmor(block, OPENPGP_SIGNATURE)));

  const bytes = (text && decodeBare(text)) || content;
  const isBare = isBareSignature(bytes, signers.bare);
  // An RSA signature is random bytes, which now and then start as a packet does.
  const mayBeRsa = isBare && signers.openpgp.length === 0 && signers.bare.length > 0;
  if (startsWithSignature(bytes) && !mayBeRsa) return checkPackets([bytes]);
  const isProse = bytes === content && /^[\s -~]*$/.test(content.toString('latin1'));
  if (!isProse && isBare) return checkBareSignature(bytes, signers.bare, onHashesLeftOut);

  if (content.length === 0) throw new BadFormatError('the signature is empty');
  const isPage = /^\s*<(?:!doctype|html|\?xml)/i.test(text);
  throw new BadFormatError(
    isPage ? 'the signature is a web page' : 'the signature is not in a known format',
    {
      hint: 'the formats are SSH, minisign, signify, OpenPGP (detached or clearsigned), and that of openssl dgst -sign and cosign sign-blob',
    },
  );
}
