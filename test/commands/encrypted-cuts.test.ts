import { expect, test } from 'vitest';
import { decrypt, encrypt, publicKeysOf } from '../../src/lib/crypto/index.js';
import { fixture, fixturePath, noise } from '../support/crypto.js';
import { startSundry, until } from '../support/process.js';

const CHUNK = 64 * 1024;

async function optionsFor(format, armor) {
  const key = fixture(format === 'jwe' ? 'rsa.pem' : 'x25519.key');
  return [{ format, armor, recipients: await publicKeysOf(key) }, { identities: [key] }];
}

test.for([
  ['age', false],
  ['age', true],
  ['jwe', undefined],
])('%s, with armor %s, shows every cut', async ([format, armor]) => {
  const [locks, keys] = await optionsFor(format, armor);
  for (const size of [0, 20, 2 * CHUNK]) {
    const whole = Buffer.from(await encrypt(noise(size), locks));
    // A text may lose its last line end.
    const end = whole.length - Number(format === 'jwe' || armor);
    const edges = [1, 2].flatMap((count) => [-1, 0, 1].map((off) => end - count * (CHUNK + 16) + off));
    const cuts = size < CHUNK ? Array.from({ length: end }, (_, at) => at) : [...edges, end - 16, end - 1];
    for (const cut of cuts)
      await expect(decrypt(whole.subarray(0, cut), keys), `${size} at ${cut}`).rejects.toThrow();
  }
});

test.for(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'].flatMap((signal) => [[signal], [signal, '-a']]))(
  'age that is stopped by %s never writes an end',
  async ([signal, ...flags]) => {
    const { child, done } = startSundry(['encrypt', '-i', fixturePath('x25519.key'), ...flags]);
    const chunks = [];
    child.stdout.on('data', (chunk) => chunks.push(chunk));
    child.stdin.write(noise(2 * CHUNK + 1));
    await until(() => Buffer.concat(chunks).length > CHUNK);
    child.kill(signal);
    await done;
    await expect(decrypt(Buffer.concat(chunks), { identities: [fixture('x25519.key')] })).rejects.toThrow(
      /cut short/,
    );
  },
);

test('openssl in CBC shows a cut inside a block, and in CTR shows none', async () => {
  const [plain, options] = [noise(100), { format: 'openssl', passphrase: 'p', iterations: 1 }];
  const cbc = await encrypt(plain, options);
  await expect(decrypt(cbc.subarray(0, -5), options)).rejects.toThrow(/cut short/);
  const ctr = { ...options, cipher: 'aes-256-ctr' };
  const start = await decrypt((await encrypt(plain, ctr)).subarray(0, -5), ctr);
  expect(Buffer.from(start)).toEqual(plain.subarray(0, -5));
});
