import { BadFormatError } from '../../errors/index.js';
import { decodeText } from '../../io/index.js';
import { ARMOR_BEGIN } from '../age/armor.js';

export const FORMATS = ['age', 'jwe', 'openssl', 'raw'] as const;

export type Format = (typeof FORMATS)[number];

export const OPENSSL_MAGIC = 'Salted__';
/** How much of a file {@link recognizeFormat} looks at. */
export const HEAD_LENGTH = 16 * 1024;

const BINARY_MAGIC = /^(?:age-encryption\.org\/|Salted__)/;
/** U+FFFD in UTF-8. Random bytes do not hold it this often in a file's head. */
const REPLACED_BYTES = /(?:\xef\xbf\xbd.*?){5}/s;

function mangled(): BadFormatError {
  return new BadFormatError(
    "it was converted as text, as a PowerShell redirect ('>') does, and cannot be restored",
    {
      hint: 'encrypt the original again, with -o FILE or with -a',
    },
  );
}

/** Ciphertext with no header looks random, so it shows a conversion by replaced bytes or by UTF-16's zeros. */
export function refuseMangled(head: Buffer): void {
  const zeros = head.filter((byte, at) => byte === 0 && at % 2 === 1).length;
  const isUtf16 = head[0] === 0xff && head[1] === 0xfe && zeros >= Math.max(4, head.length / 8);
  if (isUtf16 || REPLACED_BYTES.test(head.toString('latin1'))) throw mangled();
}

/**
 * Tells the format from the start of a file, and whether it is in its text form. Binary ciphertext that has
 * been through a text conversion is a `BadFormatError` that says so.
 */
export function recognizeFormat(start: Buffer): { format: Format; armored: boolean } | undefined {
  const head = start.subarray(0, HEAD_LENGTH);
  const raw = head.toString('latin1');
  if (BINARY_MAGIC.test(raw)) {
    if (raw.startsWith('age-encryption.org/v1\r\n')) throw mangled();
    refuseMangled(head);
    return { format: raw.startsWith(OPENSSL_MAGIC) ? 'openssl' : 'age', armored: false };
  }

  const text = decodeText(head.subarray(0, head.length - (head.length % 2)));
  if (BINARY_MAGIC.test(text)) throw mangled();
  const trimmed = text.trimStart();
  if (trimmed.startsWith(ARMOR_BEGIN)) return { format: 'age', armored: true };
  // The magic in base64, as far as the salt does not change it.
  if (trimmed.replaceAll(/\s/g, '').startsWith('U2FsdGVkX1')) return { format: 'openssl', armored: true };
  const isJwe = /^\{\s*"|^eyJ[\w-]+\./.test(trimmed);
  return isJwe ? { format: 'jwe', armored: false } : undefined;
}
