import { expect, test, vi } from 'vitest';
import { Cipher, decrypt, encrypt, publicKeysOf } from '../../../src/lib/crypto/index.js';
import { fixture, fixturePath, noise } from '../../support/crypto.js';
import { needPeers } from '../../support/peers.js';
import { run } from '../../support/process.js';

// Bun lacks these two.
for (const name of ['createCipheriv', 'createDecipheriv']) {
  const crypto = process.getBuiltinModule('node:crypto');
  const real = crypto[name];
  crypto[name] = vi.fn((cipher, ...rest) => {
    if (['chacha20-poly1305', 'aes-192-cfb'].includes(cipher)) throw new Error('Unknown cipher');
    return real(cipher, ...rest);
  });
}

test('age works where the runtime has no ChaCha20-Poly1305', async (context) => {
  needPeers(context, 'age');
  const identities = [fixture('x25519.key')];
  expect(Buffer.from(await decrypt(fixture('x25519.age'), { identities }))).toEqual(fixture('plain.txt'));

  const plain = noise(70_000).toString('hex');
  const sealed = await encrypt(plain, { recipients: await publicKeysOf(identities[0]) });
  expect((await run('age', ['-d', '-i', fixturePath('x25519.key')], { input: sealed })).stdout).toBe(plain);
  sealed[sealed.length - 1] ^= 1;
  await expect(decrypt(sealed, { identities })).rejects.toThrow('damaged');
});

test('a cipher that the runtime lacks is named', () => {
  expect(() => new Cipher('aes-192-cfb').encrypt('x', noise(24), noise(16))).toThrow(
    'this runtime lacks the cipher aes-192-cfb',
  );
});
