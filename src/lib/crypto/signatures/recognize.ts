import { BadFormatError } from '../../errors/index.js';
import { decodeText, splitLines } from '../../io/index.js';
import { decodeBase64 } from '../bytes.js';
import { decodePem } from '../keys/pem.js';
import { scanKeys } from '../keys/scan.js';
import { checkBareSignature, isBareSignature } from './bare.js';
import { checkEach } from './checks.js';
import { checkMinisignSignature, isMinisignSignature } from './minisign.js';
import { checkOpenPgpSignatures, isOpenPgpSignature } from './openpgp.js';
import type { Signers } from './signers.js';
import { checkSshSignature, SSH_LABEL } from './ssh.js';
import type { SignatureCheck } from './types.js';

export interface Expectations {
  signers: Signers;
  namespace?: string | undefined;
  /** For data that can be read again. Only the usual hashes are then tried for a bare signature, and this hears of it. */
  onHashesLeftOut?: (() => void) | undefined;
}

/** Returns nothing for binary data. */
export function asText(bytes: Buffer): string | undefined {
  try {
    const text = decodeText(bytes);
    return /[\0-\x08\x0e-\x1a]/.test(text.slice(0, 64)) ? undefined : text;
  } catch {
    return undefined;
  }
}

function blocksOf(text: string, label: string): Buffer[] {
  const begin = `-----BEGIN ${label}-----`;
  if (!text.includes(begin)) return [];
  return scanKeys(text).flatMap((block) => (block.text.startsWith(begin) ? [decodePem(block.text)] : []));
}

/** A packet's header holds its length, and its body starts with a small version number. */
function isPacket(bytes: Buffer): boolean {
  const [first, second = 0] = bytes;
  const start = first === 0xc2 ? (second < 192 ? 2 : second === 255 ? 6 : 3) : 1 + 2 ** (first! & 3);
  const [version = 0, type = 2] = bytes.subarray(start);
  return (
    isOpenPgpSignature(bytes) && version >= 3 && version <= 6 && (version === 3 ? type === 5 : type <= 1)
  );
}

/** Base64 as cosign 2 writes it, or the signature in a cosign bundle. */
function decodeBare(text: string): Buffer | undefined {
  const bundled = /"(?:base64Signature|signature)"\s*:\s*"([A-Za-z\d+/=]+)"/.exec(
    text.trimStart().startsWith('{') ? text : '',
  );
  return decodeBase64(bundled?.[1] ?? text.replaceAll(/\s/g, ''), true);
}

/** Tells a detached signature's format by its content, and judges all that can be judged without the data. */
export async function checkDetached(
  content: Buffer,
  { signers, namespace, onHashesLeftOut }: Expectations,
): Promise<SignatureCheck> {
  const text = asText(content) ?? '';
  if (isMinisignSignature(text)) return checkMinisignSignature(splitLines(text), signers.minisign);
  const ssh = blocksOf(text, SSH_LABEL);
  if (ssh.length > 0) return checkEach(ssh, (bytes) => checkSshSignature(bytes, signers.ssh, namespace));
  const armored = blocksOf(text, 'PGP SIGNATURE');
  if (armored.length > 0) return checkOpenPgpSignatures(armored, signers.openpgp);

  const bytes = (text && decodeBare(text)) || content;
  // An RSA signature is random bytes, which now and then start as a packet does.
  const mayBeRsa = isBareSignature(bytes) && signers.openpgp.length === 0 && signers.bare.length > 0;
  if (isPacket(bytes) && !mayBeRsa) return checkOpenPgpSignatures([bytes], signers.openpgp);
  const isProse = bytes === content && /^[\s -~]*$/.test(content.toString('latin1'));
  if (!isProse && isBareSignature(bytes)) return checkBareSignature(bytes, signers.bare, onHashesLeftOut);

  if (content.length === 0) throw new BadFormatError('the signature is empty');
  const isPage = /^\s*<(?:!doctype|html|\?xml)/i.test(text);
  throw new BadFormatError(
    isPage ? 'the signature is a web page' : 'the signature is not in a known format',
    {
      hint: 'the formats are SSH, minisign, OpenPGP (detached or clearsigned), and that of openssl dgst -sign and cosign sign-blob',
    },
  );
}
