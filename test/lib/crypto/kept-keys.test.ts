import { createPrivateKey } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  decrypt,
  encrypt,
  generateKey,
  publicKeysOf,
  rekeyFile,
  RsaKey,
  WrongKeyError,
} from '../../../src/lib/crypto/index.js';
import { isKeyFile } from '../../../src/lib/crypto/internal.js';
import { fixture, fixturePath, noise } from '../../support/crypto.js';
import { savedForms, tempDir } from '../../support/files.js';
import { sharedFolder } from '../../support/signatures.js';

const RSA = String(fixture('rsa.pem'));
const RSA_SSH = RsaKey.fromPem(RSA).toSsh();
const sshFormOf = (source, options) =>
  publicKeysOf(source, { rsaFormat: 'ssh', keyPassphrase: 'secret', ...options });

const folder = sharedFolder(
  ['openssl', 'ssh-keygen'],
  `cp ${fixturePath('rsa.pem')} rsa; chmod 600 rsa; ssh-keygen -ef rsa | sed 's/^Comment: ./&long \\\\\\n/' > rsa.ssh2
  der() { openssl "\${@:2}" -in rsa -outform der -out "$1.der"; }
  der pkcs8 pkcs8 -topk8 -nocrypt; der locked pkcs8 -topk8 -passout pass:secret; der pkcs1 rsa -traditional; der spki rsa -pubout; der public1 rsa -RSAPublicKey_out
  openssl rsa -in rsa -traditional -aes128 -passout pass:secret -out old-locked
  openssl ecparam -genkey -name prime256v1 -out ec; openssl ec -in ec -outform der -out ec.der; openssl ec -in ec -pubout -out ec.pub
  openssl genrsa -out ca 2048; openssl req -x509 -key ca -subj /CN=ca -out ca.crt
  openssl req -new -key ec -subj /CN=middle | openssl x509 -req -CA ca.crt -CAkey ca -out middle.crt
  openssl req -new -key rsa -subj /CN=me | openssl x509 -req -CA middle.crt -CAkey ec -out me.crt
  openssl req -x509 -key rsa -subj /CN=ca -out namesake.crt; openssl x509 -in me.crt -outform der -out cert.der
  openssl pkcs12 -export -in me.crt -inkey rsa -passout pass: -out store.p12`,
);

describe('forms of one key', () => {
  test.for(['rsa.ssh2', 'pkcs8.der', 'locked.der', 'pkcs1.der', 'spki.der', 'public1.der', 'cert.der'])(
    '%s',
    async (name, context) => {
      const content = (await folder(context)).read(name);
      expect([await sshFormOf(content), isKeyFile(content)]).toEqual([[RSA_SSH], true]);
    },
  );

  const jwk = createPrivateKey(RSA).export({ format: 'jwk' });
  test.for(
    Object.entries({
      'written-out line ends': RSA.replaceAll('\n', '\\n'),
      'written-out CRLF, in quotes': JSON.stringify(RSA.replaceAll('\n', '\r\n')),
      'a line of .env': `KEY="${RSA.replaceAll('\n', '\\n')}"`,
      'a member of JSON': JSON.stringify({ type: 'service_account', private_key: RSA }, null, 2),
      'blanks for line ends': RSA.replaceAll('\n', ' '),
      indented: RSA.replaceAll(/^/gm, '    '),
      JWK: JSON.stringify(jwk, null, 2),
      'a set of public JWKs': JSON.stringify({ keys: [{ kty: 'RSA', n: jwk.n, e: jwk.e }] }),
    }),
  )('%s', async ([, text]) => {
    for (const form of Object.values(savedForms(`${text}\n`)))
      expect([await sshFormOf(form), isKeyFile(form)]).toEqual([[RSA_SSH], true]);
  });

  test('with written-out line ends, a locked key, an OpenSSH key and an age key open too', async (context) => {
    const flat = (bytes) => String(bytes).replaceAll('\n', '\\n');
    expect(await sshFormOf(flat((await folder(context)).read('old-locked')))).toEqual([RSA_SSH]);
    for (const type of ['ed25519', 'x25519'])
      expect(await decrypt(fixture(`${type}.age`), { identities: [flat(fixture(`${type}.key`))] })).toEqual(
        await decrypt(fixture('rsa.age'), { identities: [JSON.stringify(jwk)] }),
      );
  });

  test('a passphrase is no key file', () => {
    for (const text of [
      'correct horse',
      '0123456789',
      '0\b0123456',
      'age1 is my age',
      '{"a": 1}',
      noise(64),
      Buffer.of(255, 254, 1),
    ])
      expect(isKeyFile(Buffer.from(text))).toBe(false);
  });

  test.for([
    ['ec', /EC \(P-256\) cannot be used to encrypt/],
    ['ec.der', /EC \(P-256\) cannot be used to encrypt/],
    ['ec.pub', /EC \(P-256\) cannot be used to encrypt/],
    ['store.p12', /PKCS #12/],
  ])('the real cause is named for %s', async ([name, cause], context) => {
    await expect(encrypt('', { recipients: [(await folder(context)).read(name)] })).rejects.toThrow(cause);
  });

  test('a damaged JWK is not quoted', async () => {
    await expect(publicKeysOf('{"kty": "RSA", "d": secret}')).rejects.toThrow(/^the JWK is not valid JSON$/);
    await expect(publicKeysOf('{"kty": "oct", "k": "AA"}')).rejects.toThrow('symmetric');
  });
});

describe('a certificate chain', () => {
  test.for(['me.crt middle.crt ca.crt', 'ca.crt me.crt middle.crt'])(
    '%s stands for its end',
    async (names, context) => {
      const { read } = await folder(context);
      const [chain, onWarning] = [names.split(' ').map(read).join(''), vi.fn()];
      const file = await encrypt('hi', { recipients: [chain], onWarning });
      expect(onWarning.mock.calls.join()).toMatch(/issued another.*issued another/);
      expect(
        (await decrypt(file, { identities: [`${chain}${RSA}`], onWarning: expect.unreachable })).toText(),
      ).toBe('hi');
      await expect(decrypt(file, { identities: [read('ca')] })).rejects.toThrow(WrongKeyError);
    },
  );

  test('certificates that only share a name, or are repeated, all stay', async (context) => {
    const { read } = await folder(context);
    expect(await publicKeysOf(['ca.crt', 'namesake.crt', 'ca.crt'].map(read).join(''))).toHaveLength(3);
  });
});

describe('several keys on a line', async () => {
  const [A, B, S, T] = await Promise.all(
    ['x25519', 'x25519', 'ed25519', 'ed25519'].map(async (type) => (await generateKey({ type })).publicKey),
  );
  const fill = (text) => text.replaceAll(/\b[ABST]\b/g, (name) => ({ A, B, S, T })[name]);

  test.for([
    ['A,B', 'AB'],
    ['A, B,', 'AB'],
    ['A B\tS', 'ABS'],
    ['A # was B', 'A'],
    ["A alice's laptop, B bob", 'AB'],
    ['S a@host T b@host', 'ST'],
    ['S my laptop,T,A', 'STA'],
    ['S # replaces T', 'S'],
  ])('%s', async ([text, names]) => {
    expect(await publicKeysOf(fill(text))).toEqual([...names].map(fill));
  });

  test('a key in a comment, and a mistyped one, are refused', async () => {
    await expect(publicKeysOf(fill('A replaces B'))).rejects.toThrow('key after a comment');
    await expect(publicKeysOf(`${A},${B.slice(1)}`)).rejects.toThrow('not an age, SSH or PEM key');
  });
});

test('indented armor opens', async () => {
  const identities = [fixture('x25519.key')];
  const armor = (await encrypt(noise(100), { identities, armor: true })).toText();
  expect(Buffer.from(await decrypt(armor.replaceAll(/^/gm, '    '), { identities }))).toEqual(noise(100));
});

describe('rekeyFile', async () => {
  const [old, next] = await Promise.all([generateKey(), generateKey()]);
  const options = { identities: [old.privateKey], recipients: [next.publicKey] };
  const data = noise(3 * 2 ** 20 + 5);

  test.for([false, true])('replaces the payload too, and keeps armor: %s', async (armor) => {
    const before = Buffer.from(await encrypt(data, { recipients: [old.publicKey], armor }));
    const path = join(tempDir({ f: before }), 'f');
    await rekeyFile(path, path, options);
    const after = readFileSync(path);
    expect([after.length, after.includes(before.subarray(-200, -100))]).toEqual([before.length, false]);
    expect((await decrypt(after, { identities: [next.privateKey] })).equals(data)).toBe(true);
    await expect(decrypt(after, { identities: [old.privateKey] })).rejects.toThrow(WrongKeyError);
  });

  test('leaves a damaged file, or one of another format, as it was', async () => {
    const cut = Buffer.from(await encrypt(data, { recipients: [old.publicKey] })).subarray(0, -1);
    const dir = tempDir({ cut, enc: fixture('default.enc') });
    await expect(rekeyFile(join(dir, 'cut'), join(dir, 'cut'), options)).rejects.toThrow('cut short');
    await expect(rekeyFile(join(dir, 'enc'), join(dir, 'enc'), options)).rejects.toThrow('not age');
    expect([readdirSync(dir), readFileSync(join(dir, 'cut')).equals(cut)]).toEqual([['cut', 'enc'], true]);
  });
});
