import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import {
  decrypt,
  DecryptionError,
  decryptStream,
  encrypt,
  Envelope,
  RsaKey,
} from '../../../src/lib/crypto/index.js';
import { BadFormatError, IllegalArgumentError, SundryError } from '../../../src/lib/errors/index.js';
import { drain, failureOf, fixture, fixturePath, noise } from '../../support/crypto.js';
import { savedForms } from '../../support/files.js';
import { need } from '../../support/peers.js';

const alice = RsaKey.fromPem(fixture('rsa.pem'));
const own = { identities: [alice] };
let bob;
beforeAll(async () => void (bob = await RsaKey.generate(2048)));

function jwcrypto(context, script, input) {
  need(context, spawnSync('/usr/bin/python3', ['-c', 'import jwcrypto']).status === 0, 'python3-jwcrypto');
  const start = `import sys; from jwcrypto import jwe, jwk; key = jwk.JWK.from_pem(open(sys.argv[1], 'rb').read())`;
  return execFileSync('/usr/bin/python3', ['-c', `${start}\n${script}`, fixturePath('rsa.pem')], { input });
}

test('each recipient opens an envelope, and nobody else', async () => {
  const both = await Envelope.encrypt('text', [alice.publicKey(), bob]);
  expect((await both.decrypt(alice)).toText()).toBe('text');
  expect((await both.decrypt(bob)).toText()).toBe('text');
  await expect((await Envelope.encrypt('text', [alice])).decrypt(bob)).rejects.toThrow(DecryptionError);
  await expect(both.decrypt(alice.publicKey())).rejects.toThrow(IllegalArgumentError);
  await expect(Envelope.encrypt('text', [])).rejects.toThrow(IllegalArgumentError);
});

test('an envelope comes apart and goes together again', async () => {
  const envelope = await Envelope.encrypt(noise(20), [alice, bob]);
  const { iv, ciphertext, tag, encryptedKeys } = envelope;
  expect([iv, ciphertext, tag, ...encryptedKeys].map(({ length }) => length)).toEqual([16, 32, 32, 256, 256]);
  expect(Envelope.from(envelope).toJSON()).toEqual(envelope.toJSON());

  const forBob = Envelope.from({ iv, ciphertext, tag, encryptedKeys: [envelope.encryptedKey(1)] });
  expect((await forBob.decrypt(bob)).equals(noise(20))).toBe(true);
  await expect(forBob.decrypt(alice)).rejects.toThrow(DecryptionError);
  for (const index of [-1, 2, 0.5]) expect(() => envelope.encryptedKey(index)).toThrow(IllegalArgumentError);
});

test('a later identity is tried when the first does not fit', async () => {
  const plaintext = await decrypt(fixture('rsa.jwe'), { identities: [fixture('x25519.key'), bob, alice] });
  expect(plaintext.equals(fixture('plain.txt'))).toBe(true);
});

test('jwcrypto opens ours', async (context) => {
  const file = await encrypt(noise(1000), { format: 'jwe', recipients: [bob, alice] });
  const script =
    'token = jwe.JWE(); token.deserialize(sys.stdin.read(), key); sys.stdout.buffer.write(token.payload)';
  expect(jwcrypto(context, script, file)).toEqual(noise(1000));
});

test.for([
  ['general JSON', 'A256CBC-HS512', 2, 'False'],
  ['flattened JSON', 'A128GCM', 1, 'False'],
  ['compact form', 'A256GCM', 1, 'True'],
])("we open jwcrypto's %s", async ([, enc, recipients, compact], context) => {
  const script = `token = jwe.JWE(b'theirs', '{"alg":"RSA-OAEP-256","enc":"${enc}"}')
for _ in range(${recipients}): token.add_recipient(key)
print(token.serialize(${compact}))`;
  expect((await decrypt(jwcrypto(context, script), own)).toText()).toBe('theirs');
});

test('flipped and cut bytes never give wrong plaintext', async () => {
  const file = fixture('rsa.jwe');
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(fc.nat(file.length - 1), fc.option(fc.nat(7)), async (at, bit) => {
      const harmed = Buffer.from(bit === null ? file.subarray(0, at) : file);
      if (bit !== null) harmed[at] ^= 1 << bit;
      const { bytes, error } = await drain(decryptStream([harmed], own));
      // The spare bits of base64, and the last newline, carry nothing.
      expect(bytes).toEqual(error ? Buffer.alloc(0) : fixture('plain.txt'));
      if (error) refused += Number(error instanceof SundryError);
    }),
    { numRuns: 400 },
  );
  expect(refused).toBeGreaterThan(380);
});

test('any JSON in any member gives only the errors of the library', async () => {
  const jwe = JSON.parse(fixture('rsa.jwe'));
  const member = fc.constantFrom('recipients', 'protected', 'unprotected', 'iv', 'tag', 'ciphertext');
  await fc.assert(
    fc.asyncProperty(member, fc.jsonValue(), async (name, value) => {
      const { bytes, error } = await drain(
        decryptStream([Buffer.from(JSON.stringify({ ...jwe, [name]: value }))], own),
      );
      if (error) expect(['ERR_BAD_FORMAT', 'ERR_DECRYPTION', 'ERR_UNSUPPORTED']).toContain(error.code);
      else expect(bytes).toEqual(fixture('plain.txt'));
    }),
  );
});

test('a JWE is read however it was saved', async () => {
  for (const file of Object.values(
    savedForms(`${JSON.stringify(JSON.parse(fixture('rsa.jwe')), null, 2)}\n`),
  ))
    expect((await decrypt(file, own)).equals(fixture('plain.txt'))).toBe(true);
});

test('says what else a file is', async () => {
  await expect(decrypt('{"name": "x"}', own)).rejects.toThrow(BadFormatError);
  const old = fixture('rsa.jwe').toString().replace('RSA-OAEP-256', 'RSA1_5');
  await expect(decrypt(old, own)).rejects.toThrow(/'RSA1_5', and only RSA-OAEP/);
});

test('the size limits hold', async () => {
  const tooLarge = await failureOf(encrypt(Buffer.alloc(32 * 2 ** 20 + 1), { ...own, format: 'jwe' }));
  expect(tooLarge.message).toMatch(/plaintext of a JWE \(32 MiB\)/);
  await expect(decrypt(`{"a":${'['.repeat(5e6)}`, own)).rejects.toThrow(/without its ciphertext \(4 MiB\)/);
  await expect(decrypt(Buffer.alloc(97 * 2 ** 20, '{"'), own)).rejects.toThrow(/JWE file \(96 MiB\)/);
  const jwe = JSON.parse(fixture('rsa.jwe'));
  const crowded = { ...jwe, recipients: Array(1025).fill(jwe.recipients[0]) };
  await expect(decrypt(JSON.stringify(crowded), own)).rejects.toThrow(/1,024 recipients/);
});
