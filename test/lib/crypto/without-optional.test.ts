import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { generateKey, Hash, hash, hashFile, hashFiles, sign, verify } from '../../../src/lib/crypto/index.js';
import { noise } from '../../support/crypto.js';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';

vi.spyOn(process.getBuiltinModule('node:module'), 'createRequire').mockReturnValue((name) => {
  throw new Error(`Cannot find module '${name}'`);
});

test('BLAKE3 and the shorter BLAKE2b of files need no add-on', async (context) => {
  needPeers(context, 'b3sum', 'b2sum');
  const dir = tempDir({ empty: '', small: noise(1025), large: noise(2 ** 20 + 1) });
  const paths = ['empty', 'small', 'large'].map((name) => join(dir, name));
  const peer = (...line) =>
    execFileSync(line[0], [...line.slice(1), ...paths], { encoding: 'utf8' }).match(/^\w+/gm);
  expect(() => hash('blake3', '')).toThrow('needs the optional package @napi-rs/blake-hash');

  const ours = [[], []];
  for await (const { digests } of hashFiles(paths, { algorithms: ['blake3', 'blake2b-160'] }))
    digests.forEach(({ hex }, i) => ours[i].push(hex));
  expect(ours).toEqual([peer('b3sum'), peer('b2sum', '-l160')]);
  const together = await Promise.all(paths.map((path) => hashFile('blake3', path)));
  expect(together.map((digest) => digest.toHex())).toEqual(ours[0]);

  const [a, b] = [new Hash('blake3').update('a'), new Hash('blake3').update('x')];
  expect([a.update('bc').digest(), b.digest()]).toEqual([hash('blake3', 'abc'), hash('blake3', 'x')]);
});

test('only OpenPGP needs openpgp, and says what to install', async () => {
  const { privateKey, publicKey } = await generateKey({ type: 'ed25519' });
  const signers = [
    publicKey,
    '-----BEGIN PGP PUBLIC KEY BLOCK-----\n\nxgEE\n-----END PGP PUBLIC KEY BLOCK-----',
  ];
  await verify('a', { signers, signature: await sign('a', { identity: privateKey }) });
  const signature = '-----BEGIN PGP SIGNATURE-----\n\nwgEE\n-----END PGP SIGNATURE-----';
  await expect(verify('a', { signers, signature })).rejects.toMatchObject({
    code: 'ERR_UNSUPPORTED',
    hint: expect.stringContaining('npm install openpgp'),
  });
});
