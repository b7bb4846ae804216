import { execFileSync } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import {
  decrypt,
  encrypt,
  generateKey,
  publicKeysOf,
  readKeyFile,
  RsaKey,
  WrongKeyError,
} from '../../../src/lib/crypto/index.js';
import { BadFormatError, IllegalArgumentError, SundryError } from '../../../src/lib/errors/index.js';
import { failureOf, fixture, fixturePath } from '../../support/crypto.js';
import { savedForms, tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';

const KEYS = {
  'x25519.key': 'x25519.age',
  'hybrid.key': 'hybrid.age',
  'rsa.pem': 'rsa.age',
  'ed25519.key': 'ed25519.age',
};
const PEM = {
  publicKeyEncoding: { type: 'spki', format: 'pem' },
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
};

function sshKeygen(context, ...args) {
  needPeers(context, 'ssh-keygen');
  const path = join(tempDir(), 'id');
  execFileSync('ssh-keygen', ['-q', '-a', '1', '-f', path, ...args]);
  return { privateKey: readFileSync(path, 'utf8'), publicKey: readFileSync(`${path}.pub`, 'utf8') };
}

describe('RsaKey', () => {
  const key = RsaKey.fromPem(fixture('rsa.pem'));

  test('goes through PEM, whole or as its public half', () => {
    expect([key.bits, key.isPrivate, key.toPem()]).toEqual([2048, true, fixture('rsa.pem').toString()]);
    const half = RsaKey.fromPem(key.publicKey().toPem());
    expect([half.isPrivate, half.toSsh()]).toEqual([false, key.toSsh()]);
    expect(half.toPem()).toMatch(/^-----BEGIN PUBLIC KEY-----\n/);
  });

  test('is locked with a passphrase', () => {
    const pem = key.toPem({ passphrase: 'é' });
    expect(RsaKey.fromPem(pem, { passphrase: 'é' }).toPem()).toBe(key.toPem());
    expect(() => RsaKey.fromPem(pem)).toThrow(/locked/);
    expect(() => RsaKey.fromPem(pem, { passphrase: 'e' })).toThrow(WrongKeyError);
  });

  test.for([
    'rsa -traditional -in',
    'rsa -traditional -aes128 -passout pass:x -in',
    'rsa -RSAPublicKey_out -in',
    'rsa -text -in',
    'req -x509 -subj /CN=x -key',
  ])('reads what openssl %s writes', (line, context) => {
    needPeers(context, 'openssl');
    const pem = execFileSync('openssl', [...line.split(' '), fixturePath('rsa.pem')], { stdio: 'pipe' });
    expect(RsaKey.fromPem(pem, { passphrase: 'x' }).toSsh()).toBe(key.toSsh());
  });

  test.for([1024, 2049, 32768, NaN])('refuses to make %d bits', async (bits) => {
    await expect(RsaKey.generate(bits)).rejects.toThrow(IllegalArgumentError);
  });

  test('refuses other keys, and encrypting to weak ones', async () => {
    expect(() => RsaKey.fromPem('text')).toThrow(BadFormatError);
    expect(() => RsaKey.fromPem(generateKeyPairSync('ed25519', PEM).publicKey)).toThrow(/ed25519, not RSA/);
    const recipients = [generateKeyPairSync('rsa', { modulusLength: 1024, ...PEM }).publicKey];
    for (const format of ['age', 'jwe'])
      await expect(encrypt('', { format, recipients })).rejects.toThrow(/1024 bits is too weak/);
  });
});

describe('key files', () => {
  test.for(Object.entries(KEYS))('%s is read however it was saved', async ([name, file]) => {
    for (const key of Object.values(savedForms(fixture(name).toString())))
      expect((await decrypt(fixture(file), { identities: [key] })).equals(fixture('plain.txt'))).toBe(true);
  });

  test.for(Object.entries(KEYS))(
    'damage to %s gives only our errors, which quote none of it',
    async ([name, file]) => {
      const text = fixture(name).toString();
      const pieces = text
        .split('\n')
        .filter((line) => !/^(#|---)/.test(line))
        .join('\n')
        .replace(/^AGE-.*?-1/, '')
        .match(/\S{12}/g);
      await fc.assert(
        fc.asyncProperty(
          fc.nat(text.length),
          fc.nat(3),
          fc.constantFrom('', 'A', '1', '/', '\n'),
          async (at, cut, added) => {
            const key = text.slice(0, at) + added + text.slice(at + cut);
            const result = await decrypt(fixture(file), { identities: [key] }).catch((error) => error);
            if (!(result instanceof Error))
              return void expect(result.equals(fixture('plain.txt'))).toBe(true);
            expect(result).toBeInstanceOf(SundryError);
            expect(
              pieces.filter((piece) => result.message.toLowerCase().includes(piece.toLowerCase())),
            ).toEqual([]);
          },
        ),
        { numRuns: name === 'hybrid.key' ? 15 : 150 },
      );
    },
  );

  test('an error names the file and the line', async () => {
    const { publicKey } = await generateKey();
    const path = join(tempDir({ team: `# team\n${publicKey}\n\n${publicKey.slice(0, -1)}\n` }), 'team');
    const error = await failureOf(encrypt('', { recipients: [await readKeyFile(path)] }));
    expect(error.message).toBe(`line 4 of '${path}': the age key is mistyped or cut short`);
  });

  test('the halves of a key are not taken for each other', async () => {
    const { publicKey, privateKey } = await generateKey();
    await expect(encrypt('', { recipients: [privateKey] })).rejects.toThrow(/^it is a private key$/);
    await expect(decrypt(fixture('x25519.age'), { identities: [publicKey] })).rejects.toThrow(
      /is a public key/,
    );
    await expect(encrypt('', { recipients: ['# nobody\n'] })).rejects.toThrow(/no usable key/);
  });

  test('a key file may be an age file with a passphrase', async () => {
    const identities = [
      await encrypt(fixture('x25519.key'), { passphrase: 'p', workFactor: 2, armor: true }),
    ];
    expect((await decrypt(fixture('x25519.age'), { identities, keyPassphrase: 'p' })).length).toBe(36);
    await expect(decrypt(fixture('x25519.age'), { identities })).rejects.toThrow(/locked/);
  });

  test('one over the size limit is refused', async () => {
    const path = join(tempDir({ big: Buffer.alloc(16 * 2 ** 20 + 1) }), 'big');
    await expect(readKeyFile(path)).rejects.toThrow(/file of keys \(16 MiB\)/);
  });
});

describe('SSH keys', () => {
  test.for([[['-t', 'ed25519']], [['-t', 'ed25519', '-Z', 'aes128-cbc']], [['-t', 'rsa', '-b', '2048']]])(
    'a locked one (%s) is unlocked only for a file that needs it',
    async ([args], context) => {
      const { privateKey, publicKey } = sshKeygen(context, ...args, '-N', 'secret words');
      const keyPassphrase = vi.fn(() => 'secret words');
      const identities = [{ name: 'id', content: privateKey }, fixture('x25519.key')];
      expect(publicKey).toContain((await publicKeysOf(privateKey))[0]);
      await decrypt(fixture('x25519.age'), { identities, keyPassphrase });
      expect(keyPassphrase).not.toHaveBeenCalled();

      const file = await encrypt('text', { recipients: [publicKey] });
      expect((await decrypt(file, { identities, keyPassphrase })).toText()).toBe('text');
      expect(keyPassphrase).toHaveBeenCalledExactlyOnceWith('id');
      await expect(decrypt(file, { identities, keyPassphrase: 'no' })).rejects.toThrow(
        "'id': the passphrase is wrong",
      );
    },
  );

  test('too many rounds are refused before any is done', async (context) => {
    const { privateKey, publicKey } = sshKeygen(context, '-t', 'ed25519', '-N', 'secret words');
    const lines = privateKey.trim().split('\n');
    const bytes = Buffer.from(lines.slice(1, -1).join(''), 'base64');
    bytes.writeUInt32BE(2 ** 31, bytes.indexOf('bcrypt') + 6 + 4 + 4 + 16);
    const identities = [[lines[0], bytes.toString('base64'), lines.at(-1)].join('\n')];
    const file = await encrypt('', { recipients: [publicKey] });
    await expect(decrypt(file, { identities, keyPassphrase: 'x' })).rejects.toThrow(/2,048 rounds/);
  });

  test('one that can only sign is passed over in a list, and refused alone', async (context) => {
    const ecdsa = sshKeygen(context, '-t', 'ecdsa', '-N', '').publicKey;
    const [usable] = await publicKeysOf(fixture('ed25519.key'));
    const onWarning = vi.fn();
    expect(await publicKeysOf(`${ecdsa}no-pty,from="a b" ${usable} comment\n`, { onWarning })).toEqual([
      usable,
    ]);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/line 1.*ecdsa-sha2-nistp256/));
    await expect(encrypt('', { recipients: [ecdsa] })).rejects.toThrow(/cannot be used to encrypt/);
  });
});
