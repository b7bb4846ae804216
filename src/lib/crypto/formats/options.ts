import { IllegalArgumentError } from '../../errors/index.js';
import type { TaskOptions } from '../../io/index.js';
import type { Passphrase } from '../arguments.js';
import type { KeyOptions, KeySource } from '../keys/source.js';
import type { OpensslSettings } from './openssl.js';
import { type Format, FORMATS } from './recognize.js';

/** What encrypting and decrypting both take. */
export interface FormatOptions extends OpensslSettings, KeyOptions, TaskOptions {
  /** To encrypt, the default is `age`. To decrypt, it is whatever the data shows, which `raw` never does. */
  format?: Format | undefined;
  /** For `age` and `openssl`. */
  passphrase?: Passphrase | undefined;
  /** Private keys, for `age` and `jwe`. To encrypt, they stand for their public halves. */
  identities?: readonly KeySource[] | undefined;
  /** Text in place of binary: armor for `age`, and base64 for `openssl` and `raw`. */
  armor?: boolean | undefined;
  /** For `raw`. */
  key?: Uint8Array | undefined;
  /** For `raw`. */
  iv?: Uint8Array | undefined;
}

export interface EncryptOptions extends FormatOptions {
  /** Public keys, for `age` and `jwe`. */
  recipients?: readonly KeySource[] | undefined;
  /** For `age` with a passphrase: scrypt's cost, as a power of two. Default: 18. */
  workFactor?: number | undefined;
}

export interface DecryptOptions extends FormatOptions {
  /** The highest work factor to accept, up to 22. Default: 20. */
  maxWorkFactor?: number | undefined;
}

/** The formats that each option means something in. */
export const FORMATS_OF_OPTION = {
  recipients: ['age', 'jwe'],
  identities: ['age', 'jwe'],
  passphrase: ['age', 'openssl'],
  workFactor: ['age'],
  maxWorkFactor: ['age'],
  cipher: ['openssl', 'raw'],
  kdf: ['openssl'],
  iterations: ['openssl'],
  digest: ['openssl'],
  salt: ['openssl'],
  key: ['raw'],
  iv: ['raw'],
} satisfies Partial<Record<keyof (EncryptOptions & DecryptOptions), Format[]>>;

export function checkFormat(format: Format): void {
  if (!FORMATS.includes(format)) throw new IllegalArgumentError(`unknown format '${format}'`);
}

/** An option that was ignored could leave someone believing that a key protects a file when it does not. */
export function refuseForeignOptions(format: Format, options: EncryptOptions): void {
  for (const [name, formats] of Object.entries<Format[]>(FORMATS_OF_OPTION)) {
    const value = options[name as keyof EncryptOptions];
    const given = Array.isArray(value) ? value.length > 0 : value !== undefined;
    if (given && !formats.includes(format))
      throw new IllegalArgumentError(`the ${format} format takes no ${name}`);
  }
}

export function rawKeyOf({ key }: FormatOptions): Uint8Array {
  if (!key) throw new IllegalArgumentError('the raw format needs a key');
  return key;
}
