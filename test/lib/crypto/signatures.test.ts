import { createHash, generateKeyPairSync, sign as signRaw } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import {
  checkChecksums,
  generateKey,
  publicKeysOf,
  sign,
  SignatureError,
  signFile,
  verify,
  verifyFile,
  verifyStream,
} from '../../../src/lib/crypto/index.js';
import { formatPem } from '../../../src/lib/crypto/keys/pem.js';
import { writeSsh } from '../../../src/lib/crypto/keys/ssh-wire.js';
import { SundryError } from '../../../src/lib/errors/index.js';
import { failureOf, fixturePath, inPieces } from '../../support/crypto.js';
import { savedForms } from '../../support/files.js';
import { sharedFolder } from '../../support/signatures.js';

/** `f` is signed in every way, by the real tools. */
const folder = sharedFolder(
  ['ssh-keygen', 'minisign', 'gpg', 'openssl'],
  `seq 3000 > f; cp ${fixturePath('rsa.pem')} rsa; chmod 600 rsa; ssh-keygen -yf rsa > rsa.pub
  sshsign() { ssh-keygen -q -Y sign -f "$1" -n "\${3:-file}" \${4:-} < f > "$2"; }
  for name in ed ca other; do ssh-keygen -qt ed25519 -N '' -C $name@example.org -f $name; done
  for bits in 256 384 521; do ssh-keygen -qt ecdsa -b $bits -N '' -f ec$bits; sshsign ec$bits ec$bits.ssh; done
  ssh-keygen -qt rsa -b 1024 -N '' -f small; ssh-keygen -qt ed25519 -N secret -a 1 -f locked
  sshsign ed ed.ssh; sshsign rsa rsa.ssh; sshsign small small.ssh; sshsign ed git.ssh git; sshsign ed sha256.ssh file -Ohashalg=sha256
  certify() { ssh-keygen -qs ca -I id -n ann@example.org "\${@:2}" ed.pub; sshsign ed-cert.pub "$1"; rm ed-cert.pub; }
  certify cert.ssh; certify old-cert.ssh -V 20200101:20200201; certify host-cert.ssh -h

  for name in mini mini2; do minisign -GW -p $name.pub -s $name.key > /dev/null; done
  minisign -Ss mini.key -m f -x f.mini -t 'release 1.0 é'; minisign -Sls mini.key -m f -x legacy.mini

  openssl pkey -in rsa -pubout -out rsa.pem; openssl dgst -sha256 -sign rsa -sigopt rsa_padding_mode:pss -out pss.bare f
  for curve in P-256 P-384; do openssl genpkey -algorithm EC -pkeyopt group:$curve -out $curve; openssl pkey -in $curve -pubout -out $curve.pem; done
  for key in rsa P-256 P-384; do for hash in sha1 sha256 sha384 sha512; do openssl dgst -$hash -sign $key -out $key-$hash.bare f; done; done
  base64 -w0 P-256-sha256.bare > cosign.bare; echo "{\\"base64Signature\\":\\"$(cat cosign.bare)\\"}" > bundle.bare
  openssl genpkey -algorithm ed25519 -out 25519; openssl pkey -in 25519 -pubout -out 25519.pem; openssl pkeyutl -sign -rawin -inkey 25519 -in f -out 25519.bare
  openssl req -x509 -key P-256 -subj /CN=Builder -out P-256.crt

  past() { gpg --faked-system-time 20200101T000000! "$@"; }
  for name in old renewed; do past --quick-gen-key $name@example.org ed25519 sign 1y; past -u $name@ -bo $name.pgp f; gpg -a --export $name@ > $name.asc; done
  id() { gpg --with-colons -k "$1" | awk -F: '/^fpr/ { print $10; exit }'; }
  gpg --quick-set-expire $(id renewed@) 1y; gpg -a --export renewed@ > renewed-now.asc
  gpg --quick-gen-key 'Ann <ann@example.org>' ed25519 cert; gpg --quick-add-key $(id ann@) ed25519 sign; id ann@ > ann.id
  gpg --quick-gen-key bob@example.org rsa2048 sign; gpg --quick-gen-key gone@example.org ed25519 sign
  for name in ann bob gone; do gpg -u $name@ -bo $name.pgp f; gpg -a --export $name@ > $name.asc; done
  gpg --export > keyring.gpg; gpg -u ann@ -abo ann.pgp.asc f; gpg -u bob@ -abo bob.pgp.asc f; gpg -u ann@ -tbo text.pgp f
  gpg -u bob@ -u ann@ -bo both.pgp f; gpg -u bob@ --digest-algo SHA1 -bo sha1.pgp f; gpg -u ann@ --clearsign -o f.clear f
  sed 's/^:-/-/' gnupg/openpgp-revocs.d/$(id gone@).rev > gone.rev; gpg --import gone.rev; gpg -a --export gone@ > gone-now.asc
  { echo '- dashed  '; echo; printf 'caf\\351\\n'; } | gpg -u ann@ --clearsign > odd.clear
  sha256sum $PWD/f > SUMS; gpg -u ann@ --clearsign -o SUMS.clear SUMS; ssh-keygen -q -Y sign -f ed -n file SUMS`,
);

const GOOD = [
  ['ssh', 'ed.ssh', 'ed.pub'],
  ['ssh', 'sha256.ssh', 'ed.pub'],
  ['ssh', 'rsa.ssh', 'rsa.pub'],
  ['ssh', 'rsa.ssh', 'rsa.pem'],
  ...[256, 384, 521].map((bits) => ['ssh', `ec${bits}.ssh`, `ec${bits}.pub`]),
  ['minisign', 'f.mini', 'mini.pub'],
  ['minisign', 'legacy.mini', 'mini.pub'],
  ...['rsa', 'P-256', 'P-384'].flatMap((key) =>
    ['sha256', 'sha384', 'sha512'].map((hash) => ['bare', `${key}-${hash}.bare`, `${key}.pem`]),
  ),
  ['bare', 'pss.bare', 'rsa.pem'],
  ['bare', 'rsa-sha256.bare', 'rsa.pub'],
  ['bare', 'cosign.bare', 'P-256.pem'],
  ['bare', 'bundle.bare', 'P-256.crt'],
  ['bare', '25519.bare', '25519.pem'],
  ['openpgp', 'ann.pgp', 'ann.asc'],
  ['openpgp', 'ann.pgp.asc', 'keyring.gpg'],
  ['openpgp', 'bob.pgp', 'bob.asc'],
  ['openpgp', 'both.pgp', 'ann.asc'],
  ['openpgp', 'text.pgp', 'ann.asc'],
  ['openpgp', 'renewed.pgp', 'renewed-now.asc'],
  ['openpgp', 'f.clear', 'ann.asc'],
];

describe('what the real tools signed', () => {
  test.for(GOOD)('%s: %s holds under %s, and for no changed byte', async ([format, name, key], context) => {
    const { read, path } = await folder(context);
    const [data, options] = [read('f'), { signature: read(name), signers: [read(key)] }];
    expect(await verifyFile(path('f'), options)).toMatchObject({ format });
    expect(await verifyStream(inPieces(data, [1, 4096, 7]), options)).toMatchObject({ format });

    const place = fc.oneof(fc.constantFrom(0, data.length - 1), fc.nat(data.length - 1));
    await fc.assert(
      fc.asyncProperty(place, fc.integer({ min: 1, max: 255 }), async (at, mask) => {
        const changed = Buffer.from(data).fill(data[at] ^ mask, at, at + 1);
        expect(await failureOf(verify(changed, options))).toMatchObject({ problem: 'mismatch' });
      }),
      { numRuns: 8 },
    );
    for (const other of [data.subarray(0, -2), Buffer.concat([data, Buffer.from('x')]), ''])
      await expect(verify(other, options)).rejects.toThrow(SignatureError);
  });

  test('a damaged signature never holds for other data, and fails with one of our errors', async (context) => {
    const { read } = await folder(context);
    const rows = fc.constantFrom(...GOOD.filter(([, name]) => name !== 'f.clear'));
    await fc.assert(
      fc.asyncProperty(rows, fc.nat(), fc.nat(255), fc.boolean(), async ([, name, key], place, byte, cut) => {
        const [signature, at] = [read(name), place % read(name).length];
        const damaged = cut ? signature.subarray(0, at) : signature.fill(byte, at, at + 1);
        const error = await failureOf(verify('other', { signature: damaged, signers: [read(key)] }));
        expect(error.code, error.stack).toMatch(/^ERR_(SIGNATURE|BAD_FORMAT|UNSUPPORTED)$/);
      }),
      { numRuns: 300 },
    );
  });

  test('the signer is named as the real tools name it', async (context) => {
    const { read, sh } = await folder(context);
    const by = (name, key) =>
      verify(read('f'), { signature: read(name), signers: [{ name: key, content: read(key) }] });
    const fingerprint = (await sh('ssh-keygen -lf ed.pub')).stdout.split(' ')[1];
    expect(await by('ed.ssh', 'ed.pub')).toEqual({ format: 'ssh', signer: 'ed@example.org', fingerprint });
    expect(await by('ann.pgp', 'ann.asc')).toMatchObject({
      signer: 'Ann <ann@example.org>',
      fingerprint: String(read('ann.id')).trim(),
    });
    const mini = await by('f.mini', 'mini.pub');
    expect(mini).toMatchObject({ signer: 'mini.pub', comment: 'release 1.0 é' });
    expect(String(read('mini.pub'))).toContain(mini.fingerprint.replace(/^0+/, ''));
    expect((await by('cosign.bare', 'P-256.crt')).signer).toBe('CN=Builder');
  });

  test.for([
    ['ed.ssh', 'other.pub', 'unknown-key', /SSH key SHA256:/],
    ['f.mini', 'mini2.pub', 'unknown-key', /minisign key [\dA-F]{16}/],
    ['ann.pgp', 'bob.asc', 'unknown-key', /OpenPGP key [\dA-F]{40}/],
    ['ann.pgp', 'ed.pub', 'unknown-key', /OpenPGP/],
    ['cosign.bare', 'ed.pub', 'unknown-key', /bare/],
    ['cosign.bare', 'P-384.pem', 'mismatch', /none of the given keys/],
    ['cert.ssh', 'ca.pub', 'unknown-key', /SSH/],
    ['git.ssh', 'ed.pub', 'namespace', /'git', not 'file'/],
    ['small.ssh', 'small.pub', 'weak', /1024 bits/],
    ['sha1.pgp', 'bob.asc', 'weak', /SHA-1/],
    ['rsa-sha1.bare', 'rsa.pem', 'weak', /SHA-1/],
    ['P-256-sha1.bare', 'P-256.pem', 'weak', /SHA-1/],
    ['gone.pgp', 'gone-now.asc', 'revoked', /revoked/],
    ['gone.pgp', 'gone.asc gone-now.asc', 'revoked', /revoked/],
    ['gone.pgp', 'gone-now.asc gone.asc', 'revoked', /revoked/],
    ['gone.pgp', 'gone.rev gone.asc', 'revoked', /revoked/],
    ['SUMS.clear', 'ann.asc', 'mismatch', /clearsigned text, and the data differs/],
  ])('%s is refused under %s: %s', async ([name, keys, problem, message], context) => {
    const { read, path } = await folder(context);
    const error = await failureOf(
      verifyFile(path('f'), { signature: read(name), signers: keys.split(' ').map(read) }),
    );
    expect(error).toMatchObject({ code: 'ERR_SIGNATURE', problem, message: expect.stringMatching(message) });
  });

  test("minisign's trusted comment cannot be changed or left out", async (context) => {
    const { read } = await folder(context);
    const check = (signature) => verify(read('f'), { signature, signers: [read('mini.pub')] });
    const text = String(read('f.mini'));
    await expect(check(text.replace('1.0', '2.0'))).rejects.toThrow('trusted comment');
    await expect(check(text.split('\n').slice(0, 2).join('\n'))).rejects.toThrow('trusted comment');
  });

  test('keys and signatures are read however they were saved, and from one file of all kinds', async (context) => {
    const { read } = await folder(context);
    const keys = ['renewed.asc', 'ed.pub', 'ann.asc', 'mini.pub', 'P-256.pem', 'renewed-now.asc']
      .map(read)
      .join('\npub AAAA 1234\n');
    for (const name of ['ed.ssh', 'f.mini', 'ann.pgp.asc', 'cosign.bare']) {
      const signatures = savedForms(String(read(name)));
      for (const [form, signer] of Object.entries(savedForms(`These keys sign our releases.\n${keys}`)))
        await expect(
          verify(read('f'), { signature: signatures[form], signers: [signer] }),
          form,
        ).resolves.toBeDefined();
    }
    await verify(read('f'), { signature: read('renewed.pgp'), signers: [keys] });
    await verify(read('f'), { signature: `${read('bob.pgp.asc')}${read('ann.pgp.asc')}`, signers: [keys] });
    await verify(read('f'), {
      signature: read('ann.pgp'),
      signers: [JSON.stringify(String(read('ann.asc')))],
    });
  });

  test('what is no signature or no key is named', async (context) => {
    const { read } = await folder(context);
    const check = (signature, signer = read('ed.pub')) => verify('', { signature, signers: [signer] });
    await expect(check('<!DOCTYPE html><p>Not found')).rejects.toThrow('web page');
    await expect(check('')).rejects.toThrow('empty');
    await expect(check('Not Found'.padEnd(64))).rejects.toThrow('not in a known format');
    await expect(check(read('ed.ssh'), (await generateKey()).publicKey)).rejects.toThrow(
      'age key cannot sign',
    );
    await expect(check(read('ed.ssh'), '# none')).rejects.toThrow('holds no key');
    await expect(verify('', { signature: read('ed.ssh'), signers: [] })).rejects.toThrow('signer is needed');
  });
});

describe('allowed_signers', () => {
  test.for([
    ['ann@example.org ED', 'ed.ssh', true],
    ['ann@example.org namespaces="git,f*" ED', 'ed.ssh', true],
    ['ann@example.org namespaces="git" ED', 'ed.ssh', 'namespace'],
    ['ann@example.org namespaces="*,!file" ED', 'ed.ssh', 'namespace'],
    ['ann@example.org namespaces="git" ED\nann@example.org ED', 'ed.ssh', true],
    ['ann@example.org valid-after="20200101",valid-before="29990101Z" ED', 'ed.ssh', true],
    ['ann@example.org valid-before="202001011200" ED', 'ed.ssh', 'expired'],
    ['ann@example.org valid-after="29990101" ED', 'ed.ssh', 'expired'],
    ['ann@example.org cert-authority ED', 'ed.ssh', 'unknown-key'],
    ['ann@example.org namespace="git" ED', 'ed.ssh', undefined],
    ['*@example.org cert-authority CA', 'cert.ssh', true],
    ['*@example.com cert-authority CA', 'cert.ssh', 'unknown-key'],
    ['*@example.org cert-authority CA', 'old-cert.ssh', 'expired'],
    ['*@example.org cert-authority CA', 'host-cert.ssh', 'unknown-key'],
  ])('%j agrees with ssh-keygen on %s', async ([lines, name, verdict], context) => {
    const { read, path, sh } = await folder(context);
    const text = `${lines.replaceAll(/ED|CA/g, (key) => String(read(`${key.toLowerCase()}.pub`)).trim())}\n`;
    writeFileSync(path('allowed'), text);
    const { status } = await sh(`ssh-keygen -Y verify -f allowed -I ann@example.org -n file -s ${name} < f`);
    const ours = await verify(read('f'), { signature: read(name), signers: [text] }).then(
      ({ signer }) => signer === 'ann@example.org',
      (error) => error.problem,
    );
    expect([ours, status === 0]).toEqual([verdict, verdict === true]);
  });

  test('authorized_keys will do, but not a key in quotes or a revoked one', async (context) => {
    const { read } = await folder(context);
    const [ed, other] = ['ed.pub', 'other.pub'].map((name) => String(read(name)).trim());
    const onWarning = vi.fn();
    const check = (text) => verify(read('f'), { signature: read('ed.ssh'), signers: [text], onWarning });
    expect((await check(`ssh-dss AAAAB3NzaC1kc3M=\nno-pty,from="a b" ${ed}`)).signer).toBe('ed@example.org');
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/line 1.*ssh-dss/));
    await expect(check(`command="echo ${ed} x" ${other}`)).rejects.toMatchObject({ problem: 'unknown-key' });
    await expect(check(`${ed}\n@revoked * ${ed}`)).rejects.toMatchObject({ problem: 'revoked' });
  });

  test("a hardware token's signature holds, as it does for ssh-keygen", async (context) => {
    const { read, path, sh } = await folder(context);
    const [type, state] = ['sk-ssh-ed25519@openssh.com', Buffer.of(1, 0, 0, 0, 7)];
    const digest = (algorithm, data) => createHash(algorithm).update(data).digest();
    const { publicKey, privateKey } = generateKeyPairSync('ed25519', {
      publicKeyEncoding: { type: 'spki', format: 'der' },
    });
    const blob = writeSsh(type, publicKey.subarray(-32), 'ssh:');
    const magic = Buffer.from('SSHSIG');
    const message = Buffer.concat([magic, writeSsh('file', '', 'sha512', digest('sha512', read('f')))]);
    const raw = signRaw(
      null,
      Buffer.concat([digest('sha256', 'ssh:'), state, digest('sha256', message)]),
      privateKey,
    );
    const fields = writeSsh(1, blob, 'file', '', 'sha512', Buffer.concat([writeSsh(type, raw), state]));
    writeFileSync(path('token.ssh'), `${formatPem('SSH SIGNATURE', Buffer.concat([magic, fields]))}\n`);
    expect((await sh('ssh-keygen -Y check-novalidate -n file -s token.ssh < f')).status).toBe(0);
    const options = { signature: read('token.ssh'), signers: [`${type} ${blob.toString('base64')} token`] };
    expect((await verify(read('f'), options)).signer).toBe('token');
    await expect(verify('other', options)).rejects.toThrow(SignatureError);
  });
});

describe('clearsigned text', () => {
  test('gives its signed part, with either line end', async (context) => {
    const { read } = await folder(context);
    const signers = [read('ann.asc')];
    expect((await verify(read('odd.clear'), { signers })).text).toBe('- dashed\n\ncaf\udce9\n');
    for (const form of Object.values(savedForms(String(read('f.clear')))))
      expect((await verify(form, { signers })).text).toBe(String(read('f')));
  });

  test.for([
    ['a changed line', (text) => text.replace('\n17\n', '\n71\n'), /does not match/],
    ['text before', (text) => `0\n${text}`, /outside its signed part/],
    ['text after', (text) => `${text}3001\n`, /outside its signed part/],
    ['a second message', (text) => text + text, /outside its signed part/],
    ['a header', (text) => text.replace('\n\n', '\nComment: 0\n\n'), /header other than Hash/],
    ['no end', (text) => text.slice(0, -40), /cut short/],
    ['no frame', (text) => text.slice(40), /not clearsigned/],
  ])('is refused with %s', async ([, change, message], context) => {
    const { read } = await folder(context);
    await expect(verify(change(String(read('f.clear'))), { signers: [read('ann.asc')] })).rejects.toThrow(
      message,
    );
  });
});

describe('signed lists', () => {
  async function statusesOf(path, options) {
    const statuses = [];
    for await (const { status, line } of checkChecksums(path, options)) statuses.push(`${line} ${status}`);
    return statuses;
  }

  test('only the signed part counts, checked or not', async (context) => {
    const { read, path } = await folder(context);
    const forged = `${'0'.repeat(64)}  ${path('f')}\n`;
    writeFileSync(path('padded'), `${forged}${read('SUMS.clear')}${forged}`);
    const [onWarning, onVerified, onUnverified] = [vi.fn(), vi.fn(), vi.fn()];
    for (const signers of [[read('ann.asc')], undefined])
      expect(await statusesOf(path('padded'), { signers, onWarning, onVerified, onUnverified })).toEqual([
        '5 ok',
      ]);
    expect([onWarning, onVerified, onUnverified].map(({ mock }) => mock.calls.length)).toEqual([2, 1, 1]);
  });

  test('nothing is checked before the signature has held', async (context) => {
    const { read, path } = await folder(context);
    expect(await statusesOf(path('SUMS'), { signers: [read('ed.pub')] })).toEqual(['1 ok']);
    const results = checkChecksums(path('SUMS'), { signers: [read('other.pub')] });
    await expect(results.next()).rejects.toMatchObject({ problem: 'unknown-key' });
  });
});

test('of the signatures beside a file, the given keys choose one', async (context) => {
  const { read, path, sh } = await folder(context);
  await sh('cp f g; cp ed.ssh g.sig; cp f.mini g.minisig; cp ann.pgp.asc g.asc');
  const formatUnder = (key, name = 'g') =>
    verifyFile(path(name), { signers: [read(key)] }).then(
      ({ format }) => format,
      ({ problem }) => problem,
    );
  expect(
    await Promise.all(['ed.pub', 'mini.pub', 'ann.asc', 'bob.asc'].map((key) => formatUnder(key))),
  ).toEqual(['ssh', 'minisign', 'openpgp', 'unknown-key']);
  expect(await formatUnder('ed.pub', 'f')).toBe('missing');
});

describe('signing', () => {
  test('Ed25519 and RSA give the very bytes of ssh-keygen', async (context) => {
    const { read, path } = await folder(context);
    for (const key of ['ed', 'rsa'])
      expect(await signFile(path('f'), { identity: read(key) })).toBe(String(read(`${key}.ssh`)));
    expect(await sign(read('f'), { identity: read('ed'), namespace: 'git' })).toBe(String(read('git.ssh')));
  });

  test.for(['ec256', 'ec384', 'ec521', 'P-256', '25519', 'locked'])(
    'ssh-keygen accepts what %s signs',
    async (key, context) => {
      const { read, path, sh } = await folder(context);
      writeFileSync(path('ours'), await sign(read('f'), { identity: read(key), keyPassphrase: 'secret' }));
      expect((await sh('ssh-keygen -Y check-novalidate -n file -s ours < f')).status).toBe(0);
      await expect(
        verify(read('f'), { signature: read('ours'), signers: [read(key)] }),
      ).resolves.toBeDefined();
    },
  );

  test('ssh-keygen signs with a key that we made', async (context) => {
    const { read, path, sh } = await folder(context);
    const { privateKey, publicKey } = await generateKey({ type: 'ed25519' });
    writeFileSync(path('made'), `${privateKey}\n`, { mode: 0o600 });
    const { stdout } = await sh('ssh-keygen -yf made; ssh-keygen -q -Y sign -f made -n file < f > made.ssh');
    expect([stdout.trim(), ...(await publicKeysOf(privateKey))]).toEqual([publicKey, publicKey]);
    expect(await sign(read('f'), { identity: privateKey })).toBe(String(read('made.ssh')));
  });

  test.for([
    ['ed.pub', /not an SSH or PEM private key/],
    ['small', /too weak/],
    ['locked', /no passphrase/],
    ['mini.key', /minisign key cannot/],
  ])('%s is refused', async ([key, message], context) => {
    const error = await failureOf(sign('', { identity: (await folder(context)).read(key) }));
    expect([error instanceof SundryError, error.message]).toEqual([true, expect.stringMatching(message)]);
  });
});
