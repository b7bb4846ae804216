import { IllegalArgumentError, UnsupportedError } from '../../errors/index.js';
import { attempt } from '../../errors/internal.js';
import type { ByteSource, TaskOptions } from '../../io/index.js';
import { type Bytes, type CryptoBuffer, toBuffer } from '../bytes.js';
import { DecryptionError } from '../errors.js';
import { nodeCrypto } from '../node.js';
import { joinBytes, readSource } from '../streams.js';
import { BlowfishState } from './blowfish.js';
import { type ChainMode, type CipherName, parseCipherName } from './names.js';

interface State {
  update(data: Uint8Array): Uint8Array;
  final(): Uint8Array;
}

const BLOWFISH_KEY = { min: 4, max: 56 };

/**
 * AES or Blowfish in one chaining mode, byte for byte as in OpenSSL. None of the modes detects tampering.
 *
 * @example
 * const aes = new Cipher('aes-256-cbc');
 * const [key, iv] = [randomBytes(aes.keyLength), randomBytes(aes.ivLength)];
 * aes.decrypt(aes.encrypt('text', key, iv), key, iv).toText(); // 'text'
 */
export class Cipher {
  readonly name: CipherName;
  readonly mode: ChainMode;
  /** In bytes, as are the other lengths. For Blowfish it is the usual one, and any from 4 to 56 will do. */
  readonly keyLength: number;
  readonly blockLength: number;
  /** 0 for ECB. */
  readonly ivLength: number;
  /** Whether the mode pads to whole blocks (PKCS #7). The others keep the plaintext's length. */
  readonly padded: boolean;
  readonly #isBlowfish: boolean;

  constructor(name: CipherName = 'aes-256-cbc') {
    this.name = parseCipherName(name);
    this.#isBlowfish = this.name.startsWith('bf');
    this.mode = this.name.slice(-3) as ChainMode;
    this.keyLength = this.#isBlowfish ? 16 : Number(this.name.slice(4, 7)) / 8;
    this.blockLength = this.#isBlowfish ? 8 : 16;
    this.ivLength = this.mode === 'ecb' ? 0 : this.blockLength;
    this.padded = this.mode === 'cbc' || this.mode === 'ecb';
  }

  /** A key or IV of the wrong length is an `IllegalArgumentError`. ECB needs no IV, and ignores one. */
  encrypt(plaintext: Bytes, key: Bytes, iv?: Bytes): CryptoBuffer {
    const state = this.#start(true, key, iv);
    return joinBytes([state.update(toBuffer(plaintext)), state.final()]);
  }

  /** Bad padding is a `DecryptionError`. A wrong key may also just give wrong bytes. */
  decrypt(ciphertext: Uint8Array, key: Bytes, iv?: Bytes): CryptoBuffer {
    const state = this.#start(false, key, iv);
    return joinBytes([state.update(toBuffer(ciphertext)), state.final()]);
  }

  encryptStream(
    source: ByteSource,
    key: Bytes,
    iv?: Bytes,
    options?: TaskOptions,
  ): AsyncGenerator<Uint8Array, void> {
    return transform(this.#start(true, key, iv), readSource(source, options));
  }

  decryptStream(
    source: ByteSource,
    key: Bytes,
    iv?: Bytes,
    options?: TaskOptions,
  ): AsyncGenerator<Uint8Array, void> {
    return transform(this.#start(false, key, iv), readSource(source, options));
  }

  #start(encrypts: boolean, givenKey: Bytes, givenIv: Bytes = ''): State {
    const [key, iv] = [toBuffer(givenKey), toBuffer(givenIv)];
    this.#checkLengths(key.length, iv.length);
    const create = encrypts ? nodeCrypto().createCipheriv : nodeCrypto().createDecipheriv;
    const state: State = this.#isBlowfish
      ? new BlowfishState(this.mode, key, iv, encrypts)
      : attempt('cannot use', this.name, () => {
          try {
            return create(this.name, key, this.ivLength > 0 ? iv : null);
          } catch (cause) {
            if (!/unknown cipher/i.test((cause as Error).message)) throw cause;
            throw new UnsupportedError(`this runtime lacks the cipher ${this.name}`, {
              hint: 'run Sundry with Node',
              cause,
            });
          }
        });

    let length = 0;
    return {
      update: (data) => {
        length += data.length;
        return attempt('cannot use', this.name, () => state.update(data));
      },
      final: () => {
        try {
          return state.final();
        } catch (cause) {
          const whole = length > 0 && length % this.blockLength === 0;
          const reason = whole
            ? 'the key or the settings are wrong, or the data is damaged'
            : `the data is cut short, or is not ${this.name}`;
          throw new DecryptionError(reason, { cause });
        }
      },
    };
  }

  #checkLengths(key: number, iv: number): void {
    const { min, max } = this.#isBlowfish ? BLOWFISH_KEY : { min: this.keyLength, max: this.keyLength };
    if (key < min || key > max) {
      const wanted = min === max ? min : `${min} to ${max}`;
      throw new IllegalArgumentError(`${this.name} takes a key of ${wanted} bytes, not ${key}`);
    }
    if (iv !== this.ivLength && iv !== this.blockLength) {
      const wanted = this.ivLength > 0 ? `takes an IV of ${this.ivLength} bytes` : 'takes no IV';
      throw new IllegalArgumentError(
        `${this.name} ${wanted}, and ${iv || 'none'} ${iv > 1 ? 'were' : 'was'} given`,
      );
    }
  }
}

async function* transform(state: State, source: ByteSource): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of source) {
    const output = state.update(chunk);
    if (output.length > 0) yield output;
  }
  const last = state.final();
  if (last.length > 0) yield last;
}
