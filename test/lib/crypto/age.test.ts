import { createECDH } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { bech32 } from '@scure/base';
import { Decrypter, Encrypter } from 'age-encryption';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import {
  decrypt,
  decryptFile,
  decryptStream,
  encrypt,
  encryptFile,
  encryptStream,
  generateKey,
  publicKeysOf,
  WrongKeyError,
} from '../../../src/lib/crypto/index.js';
import { AbortError, IllegalArgumentError, SundryError } from '../../../src/lib/errors/index.js';
import { drain, failureOf, fixture, inPieces, noise } from '../../support/crypto.js';
import { savedForms, tempDir } from '../../support/files.js';

const CHUNK = 65536;
const own = { identities: [fixture('x25519.key')] };
const MAC_LINE = `--- ${'A'.repeat(43)}\n`;

describe('round trips', () => {
  test('hold at every chunk boundary, however the bytes arrive', async () => {
    const length = fc
      .tuple(fc.nat(3), fc.integer({ min: -1, max: 1 }))
      .map(([n, d]) => Math.max(0, n * CHUNK + d));
    const sizes = fc.array(fc.constantFrom(999, CHUNK - 1, CHUNK, CHUNK + 16, 3 * CHUNK), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(length, sizes, fc.boolean(), async (length, sizes, armor) => {
        const plaintext = noise(length);
        const file = await drain(encryptStream(inPieces(plaintext, sizes), { ...own, armor }));
        const back = await drain(decryptStream(inPieces(file.bytes, sizes), own));
        expect(back.error).toBeUndefined();
        expect(back.bytes.equals(plaintext)).toBe(true);
      }),
      { numRuns: 60 },
    );
  });

  test('hold when the caller keeps every chunk', async () => {
    const plaintext = noise(20 * CHUNK);
    const file = await Readable.from(encryptStream(inPieces(plaintext, [CHUNK]), own)).toArray();
    const back = await Readable.from(decryptStream(file, own)).toArray();
    expect(Buffer.concat(back).equals(plaintext)).toBe(true);
  });

  test.for([
    ['bytes', () => Buffer.from('größ')],
    ['a string', () => 'größ'],
    ['a stream of text', () => Readable.from(['gr', 'öß'])],
  ])('hold for %s given as the stream', async ([, source]) => {
    const file = await drain(encryptStream(source(), own));
    expect((await decrypt(file.bytes, own)).toText()).toBe('größ');
  });

  test('are refused for a stream of numbers, and for a key outside a list', async () => {
    expect((await drain(encryptStream([1, 2], own))).error).toBeInstanceOf(IllegalArgumentError);
    await expect(encrypt('a', { identities: own.identities[0] })).rejects.toThrow('are lists');
  });

  test('let each of several kinds of recipient decrypt', async () => {
    const keys = ['x25519.key', 'hybrid.key', 'rsa.pem', 'ed25519.key'].map(fixture);
    const onWarning = vi.fn();
    const recipients = (await Promise.all(keys.map((key) => publicKeysOf(key)))).flat();
    const file = await encrypt('text', { recipients, onWarning });
    for (const key of keys) expect((await decrypt(file, { identities: [key] })).toText()).toBe('text');
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('post-quantum'));
  });

  test('cross with the age package for a hybrid key', async () => {
    const { privateKey, publicKey } = await generateKey({ type: 'hybrid' });
    const [encrypter, decrypter] = [new Encrypter(), new Decrypter()];
    encrypter.addRecipient(publicKey);
    decrypter.addIdentity(privateKey);
    expect(await decrypter.decrypt(await encrypt('ours', { recipients: [publicKey] }), 'text')).toBe('ours');
    expect((await decrypt(await encrypter.encrypt('theirs'), { identities: [privateKey] })).toText()).toBe(
      'theirs',
    );
  });

  test('reach a hardware key, though only its plugin can decrypt', async () => {
    const point = createECDH('prime256v1').generateKeys(undefined, 'compressed');
    const file = await encrypt('text', { ...own, recipients: [bech32.encodeFromBytes('age1tag', point)] });
    expect(file.toText()).toContain('\n-> p256tag ');
    expect((await decrypt(file, own)).toText()).toBe('text');
    const plugin = bech32.encodeFromBytes('age1yubikey', point);
    await expect(encrypt('text', { recipients: [plugin] })).rejects.toThrow(/an age plugin/);
  });

  test('never give the same ciphertext twice', async () => {
    const [first, second] = [await encrypt('text', own), await encrypt('text', own)];
    expect(first.subarray(-36)).not.toEqual(second.subarray(-36));
  });

  test.for(Object.entries(savedForms(fixture('armored.age').toString())))(
    'read armor saved with %s',
    async ([, file]) => {
      expect((await decrypt(file, own)).equals(fixture('plain.txt'))).toBe(true);
    },
  );
});

describe('damage', () => {
  const plaintext = noise(2 * CHUNK + 100);

  test.for([false, true])('never gives wrong plaintext (armor: %s)', async (armor) => {
    const file = Buffer.from(await encrypt(plaintext, { ...own, armor }));
    const last = file.length - (armor ? 2 : 1);
    const place = fc.oneof(
      fc.nat(300),
      fc.nat(last),
      fc.nat(200).map((back) => last - back),
    );
    const harm = fc.constantFrom('flip', 'cut', 'drop', 'insert');
    await fc.assert(
      fc.asyncProperty(harm, place, fc.nat(7), async (harm, at, bit) => {
        const [before, after] = [file.subarray(0, at), file.subarray(at + 1)];
        const parts = {
          flip: [before, Buffer.of(file[at] ^ (1 << bit)), after],
          cut: [before],
          drop: [before, after],
          insert: [before, Buffer.from('A'), file.subarray(at)],
        }[harm];
        const { bytes, error } = await drain(decryptStream(parts, own));
        expect(error).toBeInstanceOf(SundryError);
        expect(bytes.length % CHUNK === 0 || (armor && bytes.length === plaintext.length)).toBe(true);
        expect(bytes.equals(plaintext.subarray(0, bytes.length))).toBe(true);
      }),
      { numRuns: 250 },
    );
  });

  test('by swapping two chunks is found', async () => {
    const file = Buffer.from(await encrypt(plaintext, own));
    const start = file.length - 116 - 2 * (CHUNK + 16);
    const [first, second] = [0, 1].map((n) =>
      file.subarray(start + n * (CHUNK + 16)).subarray(0, CHUNK + 16),
    );
    const { bytes, error } = await drain(
      decryptStream([file.subarray(0, start), second, first, file.subarray(-116)], own),
    );
    expect([bytes.length, error.code]).toEqual([0, 'ERR_DECRYPTION']);
  });

  test('to a header gives only the errors of the library', async () => {
    const base64 = (length) => noise(length).toString('base64').replaceAll('=', '');
    const word = fc.oneof(
      fc.constantFrom(
        'X25519',
        'scrypt',
        'ssh-rsa',
        'ssh-ed25519',
        'mlkem768x25519',
        '1',
        '99',
        '',
        '->',
        '---',
      ),
      fc.constantFrom(4, 16, 32, 48).map(base64),
      fc.string({ unit: 'binary', maxLength: 5 }),
    );
    const stanza = fc
      .tuple(fc.array(word, { maxLength: 4 }), fc.array(word, { maxLength: 2 }))
      .map(([words, body]) => `-> ${words.join(' ')}\n${body.join('\n')}\n`);
    const keys = { identities: ['x25519.key', 'hybrid.key', 'ed25519.key'].map(fixture), passphrase: 'x' };
    await fc.assert(
      fc.asyncProperty(
        fc.array(stanza, { maxLength: 3 }),
        fc.constantFrom(MAC_LINE, '---\n', ''),
        async (stanzas, end) => {
          const error = await failureOf(decrypt(`age-encryption.org/v1\n${stanzas.join('')}${end}`, keys));
          expect(['ERR_BAD_FORMAT', 'ERR_WRONG_KEY', 'ERR_LIMIT']).toContain(error.code);
        },
      ),
      { numRuns: 400 },
    );
  });
});

describe('limits', () => {
  test('an endless header is refused', async () => {
    function* endless() {
      yield Buffer.from('age-encryption.org/v1\n-> X25519 a\n');
      for (;;) yield Buffer.from(`${'A'.repeat(64)}\n`.repeat(1000));
    }
    expect((await drain(decryptStream(endless(), own))).error.message).toMatch(
      /header of an age file \(2 MiB\)/,
    );
  });

  test('too many recipients are refused in both directions', async () => {
    const header = `age-encryption.org/v1\n${'-> a\n\n'.repeat(1025)}${MAC_LINE}`;
    await expect(decrypt(header, own)).rejects.toThrow(/1,024 recipients/);
    const { publicKey } = await generateKey();
    await expect(encrypt('', { recipients: [`${publicKey}\n`.repeat(1025)] })).rejects.toThrow(
      /1,024 recipients/,
    );
  });

  test('a high work factor is refused before the passphrase is asked for', async () => {
    const file = Buffer.from(
      fixture('passphrase.age').toString('latin1').replace(' 10\n', ' 21\n'),
      'latin1',
    );
    const passphrase = vi.fn();
    const error = await failureOf(decrypt(file, { passphrase }));
    expect([error.code, error.hint]).toEqual(['ERR_LIMIT', 'raise it with --max-work-factor']);
    await expect(decrypt(fixture('passphrase.age'), { passphrase, maxWorkFactor: 9 })).rejects.toThrow(
      /\(9\)/,
    );
    expect(passphrase).not.toHaveBeenCalled();
  });
});

describe('options', () => {
  test.for([
    [{}, /recipient or a passphrase is needed/],
    [{ ...own, passphrase: 'x' }, /not both/],
    [{ passphrase: '' }, /empty/],
    [{ passphrase: 'x', workFactor: 23 }, /from 1 to 22/],
    [{ ...own, format: 'openssl', passphrase: 'x' }, /takes no identities/],
    [{ ...own, cipher: 'bf-cbc' }, /takes no cipher/],
    [{ ...own, format: 'jwe' }, /RSA keys/],
    [{ format: 'raw' }, /needs a key/],
    [{ format: 'pgp' }, /unknown format/],
  ])('that make no sense are refused: %#', async ([options, message]) => {
    const error = await failureOf(encrypt('', options));
    expect(error).toBeInstanceOf(IllegalArgumentError);
    expect(error.message).toMatch(message);
  });

  test('a wrong key or passphrase is a WrongKeyError', async () => {
    const { privateKey } = await generateKey();
    await expect(decrypt(fixture('x25519.age'), { identities: [privateKey] })).rejects.toThrow(WrongKeyError);
    await expect(decrypt(fixture('passphrase.age'), { passphrase: 'no' })).rejects.toThrow(WrongKeyError);
    await expect(decrypt(fixture('passphrase.age'), own)).rejects.toThrow(WrongKeyError);
  });

  test('a signal stops the work, and progress counts the input', async () => {
    const controller = new AbortController();
    const seen = [];
    const onProgress = ({ bytes }) => seen.push(bytes) === 2 && controller.abort();
    await expect(
      encrypt(noise(5 * 2 ** 20), { ...own, onProgress, signal: controller.signal }),
    ).rejects.toThrow(AbortError);
    expect(seen).toEqual([2 ** 20, 2 * 2 ** 20]);
  });

  test('a source is closed when its header is refused', async () => {
    const source = Readable.from([fixture('x25519.age'), noise(50_000), noise(10)]);
    expect((await drain(decryptStream(source, { passphrase: 'x' }))).error).toBeInstanceOf(WrongKeyError);
    expect(source.destroyed).toBe(true);
  });
});

test('files are written whole or not at all', async () => {
  const plaintext = noise(3 * 2 ** 20 + 5);
  const dir = tempDir({ plain: plaintext });
  const [plain, sealed, back] = ['plain', 'sealed', 'back'].map((name) => join(dir, name));
  await encryptFile(plain, sealed, own);
  await expect(decryptFile(sealed, back, { passphrase: 'x' })).rejects.toThrow(WrongKeyError);
  await expect(encryptFile(plain, plain, own)).rejects.toThrow(/also an input/);
  expect(readdirSync(dir).sort()).toEqual(['plain', 'sealed']);
  await decryptFile(sealed, back, own);
  expect(readFileSync(back).equals(plaintext)).toBe(true);
});
