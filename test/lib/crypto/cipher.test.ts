import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  Cipher,
  CIPHERS,
  CryptoBuffer,
  decrypt,
  DecryptionError,
  encrypt,
  parseCipherName,
} from '../../../src/lib/crypto/index.js';
import { IllegalArgumentError } from '../../../src/lib/errors/index.js';
import { drain, fixture, inPieces, noise } from '../../support/crypto.js';
import { savedForms } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';

const { fromHex } = CryptoBuffer;

function openssl(args, input) {
  return execFileSync('openssl', ['enc', '-provider', 'legacy', '-provider', 'default', ...args], {
    input,
    stdio: 'pipe',
  });
}

function keyed(name) {
  const cipher = new Cipher(name);
  return [cipher, noise(cipher.keyLength, 1), noise(cipher.ivLength, 2)];
}

test.for(CIPHERS)('%s gives the bytes that OpenSSL gives', (name, context) => {
  needPeers(context, 'openssl');
  const [cipher, key, iv] = keyed(name);
  const args = [`-${name}`, '-K', key.toString('hex'), ...(iv.length > 0 ? ['-iv', iv.toString('hex')] : [])];
  for (const length of [0, 7, 16, 1001]) {
    const plaintext = noise(length);
    const expected = openssl(args, plaintext);
    expect(cipher.encrypt(plaintext, key, iv).toHex()).toBe(expected.toString('hex'));
    expect(cipher.decrypt(expected, key, iv).toHex()).toBe(plaintext.toString('hex'));
  }
});

test.for(CIPHERS)('%s crosses with openssl enc under a passphrase', async (cipher, context) => {
  needPeers(context, 'openssl');
  const plaintext = noise(333);
  for (const [args, settings] of [
    [['-pbkdf2', '-iter', '7', '-md', 'sha512', '-a'], { iterations: 7, digest: 'sha512', armor: true }],
    [['-md', 'md5'], { kdf: 'legacy', digest: 'md5' }],
  ]) {
    const line = [`-${cipher}`, '-pass', 'pass:pässword', ...args];
    const options = { format: 'openssl', passphrase: 'pässword', cipher, ...settings };
    expect(openssl(['-d', ...line], await encrypt(plaintext, options))).toEqual(plaintext);
    expect((await decrypt(openssl(line, plaintext), options)).equals(plaintext)).toBe(true);
  }
});

test('streams give the same bytes however they are cut', async () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...CIPHERS),
      fc.uint8Array({ maxLength: 99, size: 'max' }),
      sizes,
      async (name, plaintext, sizes) => {
        const [cipher, key, iv] = keyed(name);
        const { bytes } = await drain(cipher.encryptStream(inPieces(plaintext, sizes), key, iv));
        expect(cipher.encrypt(plaintext, key, iv).toHex()).toBe(bytes.toString('hex'));
        expect(await drain(cipher.decryptStream(inPieces(bytes, sizes), key, iv))).toEqual({
          bytes: Buffer.from(plaintext),
        });
      },
    ),
    { numRuns: 200 },
  );
});

test("Blowfish takes keys of other lengths, as in Eric Young's vectors", () => {
  const key = fromHex('f0e1d2c3b4a5968778695a4b3c2d1e0f0011223344556677');
  const block = (length) =>
    new Cipher('bf-ecb').encrypt(fromHex('fedcba9876543210'), key.subarray(0, length));
  expect(block(4).toHex()).toMatch(/^be1e639408640f05/);
  expect(block(24).toHex()).toMatch(/^05044b62fa52d080/);
});

test.for([
  ['aes-128-cbc', 32, 16, /key of 16 bytes, not 32/],
  ['aes-256-ofb', 32, 8, /IV of 16 bytes, and 8 were/],
  ['aes-192-cbc', 24, 0, /IV of 16 bytes, and none was/],
  ['aes-256-ecb', 32, 3, /takes no IV/],
  ['bf-cbc', 16, 16, /IV of 8 bytes/],
  ['bf-cbc', 57, 8, /4 to 56 bytes/],
])('%s refuses a key of %i bytes with an IV of %i', ([name, key, iv, message]) => {
  for (const method of ['encrypt', 'decrypt', 'encryptStream', 'decryptStream']) {
    const call = () => new Cipher(name)[method](noise(16), noise(key), noise(iv));
    expect(call).toThrow(IllegalArgumentError);
    expect(call).toThrow(message);
  }
});

test.for(['aes-256-cbc', 'bf-cbc', 'bf-ecb'])('%s reports bad padding and a cut', (name) => {
  const [cipher, key, iv] = keyed(name);
  const ciphertext = cipher.encrypt('some text of a few blocks', key, iv);
  expect(() => cipher.decrypt(ciphertext, noise(cipher.keyLength, 9), iv)).toThrow(
    /key or the settings are wrong/,
  );
  expect(() => cipher.decrypt(ciphertext.subarray(0, -1), key, iv)).toThrow(/cut short/);
  expect(() => cipher.decrypt(ciphertext.subarray(0, 16), key, iv)).toThrow(DecryptionError);
  expect(() => cipher.decrypt(new Uint8Array(), key, iv)).toThrow(/cut short/);
});

test("reads OpenSSL's short names, and suggests one for a slip", () => {
  expect(['AES256', 'aes-128', 'bf', 'Blowfish', 'aes192-ofb'].map(parseCipherName)).toEqual([
    'aes-256-cbc',
    'aes-128-cbc',
    'bf-cbc',
    'bf-cbc',
    'aes-192-ofb',
  ]);
  expect(() => parseCipherName('aes-256-cbx')).toThrow(
    expect.objectContaining({ hint: expect.stringContaining("'aes-256-cbc'") }),
  );
});

const legacy = { passphrase: 'fixture pässphrase', kdf: 'legacy', digest: 'md5', cipher: 'bf-cbc' };

test('base64 is read at any line length and however it was saved', async () => {
  const text = fixture('legacy.enc').toString().replaceAll('\n', '');
  for (const width of [1, 7, 76, 1000]) {
    for (const file of Object.values(savedForms(text.replaceAll(new RegExp(`.{1,${width}}`, 'g'), '$&\n'))))
      expect((await decrypt(file, legacy)).equals(fixture('plain.txt'))).toBe(true);
  }
});

test('damaged base64 is refused', async () => {
  const text = fixture('legacy.enc').toString().trim();
  await expect(decrypt(text.slice(0, -1), legacy)).rejects.toThrow(/base64 text is cut short/);
  await expect(decrypt(`${text.slice(0, 30)}!${text.slice(31)}`, legacy)).rejects.toThrow(
    /base64 text is damaged/,
  );
  await expect(decrypt(text + text, legacy)).rejects.toThrow(/base64 text is damaged/);
});
