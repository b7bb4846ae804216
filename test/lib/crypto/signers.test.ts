import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkChecksums, parseChecksumList, verify, verifyFile } from '../../../src/lib/crypto/index.js';
import { failureOf } from '../../support/crypto.js';
import { savedForms } from '../../support/files.js';
import { sharedFolder } from '../../support/signatures.js';

const folder = sharedFolder(
  ['ssh-keygen', 'openssl', 'signify-openbsd'],
  `echo data > f; for name in k ca; do ssh-keygen -qt ed25519 -N '' -C '' -f $name; done
  ssh-keygen -q -Y sign -f k -n file < f > plain.ssh
  ssh-keygen -qs ca -I id -n me -V 20190101:20190201 k.pub; ssh-keygen -q -Y sign -f k-cert.pub -n file < f > cert.ssh

  bare() { openssl genpkey -quiet -out $1 "\${@:3}"; openssl pkey -in $1 -pubout -out $1.pem; openssl dgst -$2 -sign $1 -out $1.sig f; }
  bare pss sha256 -algorithm rsa-pss -pkeyopt rsa_keygen_bits:2048
  bare bound sha384 -algorithm rsa-pss -pkeyopt rsa_keygen_bits:2056 -pkeyopt rsa_pss_keygen_md:sha384 -pkeyopt rsa_pss_keygen_saltlen:48
  for curve in P-256 secp256k1 brainpoolP384r1; do bare $curve sha256 -algorithm ec -pkeyopt group:$curve; done
  chmod 600 P-256; ssh-keygen -yf P-256 > P-256.pub
  openssl genpkey -algorithm ed448 -out ed448; openssl pkey -in ed448 -pubout -out ed448.pem; openssl pkeyutl -sign -rawin -inkey ed448 -in f -out ed448.sig

  signify-openbsd -Gn -p signify.pub -s signify.sec; cp signify.pub signify.pem
  signify-openbsd -S -s signify.sec -m f -x signify.sig
  sha256sum --tag $PWD/f > SHA256; signify-openbsd -S -e -s signify.sec -m SHA256 -x SHA256.sig`,
);

test.for(['pss', 'bound', 'secp256k1', 'brainpoolP384r1', 'ed448', 'signify'])(
  'a signature by the key %s holds, and for no other data',
  async (name, context) => {
    const { read } = await folder(context);
    const options = { signature: read(`${name}.sig`), signers: [read(`${name}.pem`)] };
    expect((await verify(read('f'), options)).format).toBe(name === 'signify' ? name : 'bare');
    expect((await failureOf(verify('other', options))).problem).toBe('mismatch');
  },
);

test.for([
  ['me KEY', 'cert.ssh', false],
  ['me CERT', 'cert.ssh', true],
  ['me CERT', 'plain.ssh', false],
  ['me valid-before="20190101",valid-before="29990101" KEY', 'plain.ssh', false],
  ['me namespaces="git",namespaces="file" KEY', 'plain.ssh', false],
  ['me valid-after="29990101",valid-after="20190101" KEY', 'plain.ssh', false],
  ['age-team@example.org,me KEY', 'plain.ssh', true],
  ['age1@example.org,me namespaces="a@example.org" KEY', 'plain.ssh', false],
])('%s agrees with ssh-keygen on %s', async ([line, name, holds], context) => {
  const { read, path, sh } = await folder(context);
  const text = line.replace(/KEY|CERT/, (word) => read(word === 'KEY' ? 'k.pub' : 'k-cert.pub'));
  writeFileSync(path('allowed'), text);
  const { status } = await sh(`ssh-keygen -Y verify -f allowed -I me -n file -s ${name} < f`);
  const ours = await verify(read('f'), { signature: read(name), signers: [text] }).catch(() => undefined);
  expect([ours !== undefined, status === 0]).toEqual([holds, holds]);
});

test('an @revoked line holds for a bare signature, and is never passed over', async (context) => {
  const { read } = await folder(context);
  const line = String(read('P-256.pub')).trim();
  const failure = (...signers) => failureOf(verify(read('f'), { signature: read('P-256.sig'), signers }));
  for (const key of [line, read('P-256.pem')])
    expect((await failure(key, `@revoked * ${line}`)).problem).toBe('revoked');
  for (const text of [`${line}\n@revoked * ${line.slice(0, -9)}`, `me ${line} note@revoked * ${line}`])
    expect((await failure(text)).code).toBe('ERR_BAD_FORMAT');
});

describe('signify', () => {
  test('a signature is read however it was saved', async (context) => {
    const { read } = await folder(context);
    for (const [form, signature] of Object.entries(savedForms(String(read('signify.sig')))))
      await expect(
        verify(read('f'), { signature, signers: [read('signify.pub')] }),
        form,
      ).resolves.toBeDefined();
  });

  test('a message after the signature is verified, alone or as the copy of a file', async (context) => {
    const { read, path } = await folder(context);
    const signers = [read('signify.pub')];
    expect((await verify(read('SHA256.sig'), { signers })).text).toBe(String(read('SHA256')));
    expect((await verifyFile(path('SHA256'), { signers })).format).toBe('signify');
    expect((await failureOf(verify(`${read('SHA256.sig')}\n`, { signers }))).problem).toBe('mismatch');
    const copy = { signers, signature: read('SHA256.sig') };
    expect((await failureOf(verify(read('SHA256').subarray(0, -1), copy))).problem).toBe('mismatch');
  });

  test('the comment of a list is no entry', async (context) => {
    const { read, path } = await folder(context);
    const text = String(read('SHA256.sig')).replace(/: .*/, `: extra ${'0'.repeat(64)}`);
    writeFileSync(path('commented'), text);
    expect(parseChecksumList(text)).toMatchObject({ entries: [{ line: 3 }], problems: [] });
    for (const signers of [[read('signify.pub')], undefined]) {
      const results = [];
      for await (const { line, status } of checkChecksums(path('commented'), { signers }))
        results.push([line, status]);
      expect(results).toEqual([[3, 'ok']]);
    }
  });
});
