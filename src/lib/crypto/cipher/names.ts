import { IllegalArgumentError } from '../../errors/index.js';
import { didYouMean } from '../../errors/internal.js';

export type ChainMode = 'cbc' | 'ecb' | 'cfb' | 'ofb' | 'ctr';

/** OpenSSL's names. */
export const CIPHERS = [
  'aes-128-cbc',
  'aes-128-ecb',
  'aes-128-cfb',
  'aes-128-ofb',
  'aes-128-ctr',
  'aes-192-cbc',
  'aes-192-ecb',
  'aes-192-cfb',
  'aes-192-ofb',
  'aes-192-ctr',
  'aes-256-cbc',
  'aes-256-ecb',
  'aes-256-cfb',
  'aes-256-ofb',
  'aes-256-ctr',
  'bf-cbc',
  'bf-ecb',
  'bf-cfb',
  'bf-ofb',
] as const;

export type CipherName = (typeof CIPHERS)[number];

/** Reads a cipher's name in either case, and OpenSSL's short forms `aes256` and `bf`, which mean CBC. */
export function parseCipherName(text: string): CipherName {
  const typed = String(text)
    .toLowerCase()
    .replace(/^blowfish/, 'bf')
    .replace(/^aes(?=\d)/, 'aes-')
    .replace(/^(bf|aes-\d+)$/, '$1-cbc');
  const name = CIPHERS.find((cipher) => cipher === typed);
  if (name) return name;
  const choices = 'choose aes-128, aes-192, aes-256 or bf, then -cbc, -ecb, -cfb, -ofb or, for AES, -ctr';
  throw new IllegalArgumentError(`unknown cipher '${text}'`, {
    hint: [didYouMean(typed, CIPHERS), choices].filter(Boolean).join(' Or '),
  });
}
