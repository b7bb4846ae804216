import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { readKeyFolder, verify, verifyFile, verifyStream } from '../../../src/lib/crypto/index.js';
import { joinPackets, splitPackets } from '../../../src/lib/crypto/signatures/openpgp/packets.js';
import { failureOf, inPieces } from '../../support/crypto.js';
import { sharedFolder } from '../../support/signatures.js';

const folder = sharedFolder(
  ['gpg', 'gpgv'],
  `echo data > f; id() { gpg --with-colons -k "$1" | awk -F: '/^fpr/ { print $10; exit }'; }
  at() { gpg --faked-system-time "$1"T000000! "\${@:2}"; }
  edit() { command gpg -q --no-tty --pinentry-mode loopback --passphrase '' --command-fd 0 "$@"; }
  publish() { gpg -u $1@ -bo $1.sig f; gpg -a --export $1@ > $1.asc; gpg --export $1@ > $1.gpg; }

  for name in me boss ward gone; do gpg --quick-gen-key $name@example.org ed25519 sign never; done
  printf 'addrevoker\\n%s\\ny\\nsave\\n' $(id boss@) | edit --batch --edit-key $(id ward@)
  for name in me boss ward gone; do publish $name; done
  printf 'y\\n1\\n\\ny\\n' | edit -a -o ward.rev --desig-revoke $(id ward@)
  for name in gone boss; do sed -n 's/^:-/-/; /^-----BEGIN/,$p' gnupg/openpgp-revocs.d/$(id $name@).rev > $name.rev; done
  cp gnupg/openpgp-revocs.d/$(id gone@).rev gone.guarded; gpg --dearmor < gone.rev > gone.rev.gpg
  gpg --import gone.rev; gpg --export gone@ > gone-now.gpg

  gpg --quick-gen-key subs@example.org ed25519 cert never; gpg --quick-add-key $(id subs@) ed25519 sign never; publish subs
  mv subs.sig first-subkey.sig; gpg --quick-add-key $(id subs@) ed25519 sign never
  printf 'key 1\\nrevkey\\ny\\n0\\n\\ny\\nsave\\n' | edit --batch --edit-key $(id subs@); cp subs.asc subs-before.asc; publish subs

  at 20190101 --quick-gen-key old@example.org ed25519 sign 1y; gpg -a --export old@ > old.asc; at 20190301 -u old@ -bo old.sig f
  at 20190601 --quick-set-expire $(id old@) 3y; gpg -a --export old@ > longer.asc; at 20210101 -u old@ -bo late.sig f
  at 20190101 --quick-gen-key part@example.org ed25519 cert never; at 20190101 --quick-add-key $(id part@) ed25519 sign 1y
  at 20190301 -u part@ -bo part.sig f; gpg -a --export part@ > part.asc
  at 20190301 -u old@ --default-sig-expire 1d -bo brief.sig f

  for curve in brainpoolP256r1 brainpoolP512r1 secp256k1; do gpg --quick-gen-key $curve@example.org $curve sign never; publish $curve; done
  gpg --quick-add-key $(id me@) brainpoolP384r1/ecdsa sign never; cp me.sig primary.sig; cp me.gpg primary.gpg; publish me

  printf 'a\\r\\r\\nb\\0\\r\\0\\n\\r\\nc\\rd \\n\\r' > odd; printf '\\r' > cr; for name in odd cr; do gpg -u boss@ -tb $name; done
  printf '%064d  app\\n\\n- item\\nFrom me\\n' 1 > list
  for n in 1 22 333; do gpg -u boss@ --sig-notation n@example.org=$n --clearsign -o list$n.asc list; done
  mkdir keys keys/retired; cp me.asc gone.gpg keys; cp boss.asc keys/retired; cp boss.asc keys/README.md; cp me.sig keys/me.asc.sig
  echo me > keys/index.txt`,
);

async function outcome(context, signature, keys, options = {}) {
  const { read } = await folder(context);
  const signers = keys.split(' ').map((names) => Buffer.concat(names.split('+').map(read)));
  return verify(read('f'), { signature: read(signature), signers, ...options }).catch((error) => error);
}

describe('revocations', () => {
  test.for([
    ['ward.sig', 'ward.rev boss.asc', /is revoked/],
    ['ward.sig', 'ward.asc boss.asc+ward.rev', /is revoked/],
    ['ward.sig', 'ward.asc ward.rev', /may be revoked: its designated revoker/],
    ['gone.sig', 'gone.gpg gone.rev.gpg', /is revoked/],
    ['gone.sig', 'gone.gpg+me.gpg+gone.rev.gpg', /is revoked/],
    ['first-subkey.sig', 'subs.asc', /signing subkey .* is revoked/],
    ['first-subkey.sig', 'subs-before.asc subs.asc', /signing subkey .* is revoked/],
  ])('%s is refused under %s', async ([signature, keys, message], context) => {
    expect(await outcome(context, signature, keys)).toMatchObject({
      problem: 'revoked',
      message: expect.stringMatching(message),
    });
  });

  test.for([
    ['ward.sig', 'ward.asc'],
    ['ward.sig', 'ward.asc boss.asc boss.rev'],
    ['boss.sig', 'boss.asc ward.rev'],
    ['me.sig', 'me.gpg+gone.rev.gpg gone.asc'],
    ['subs.sig', 'subs.asc'],
  ])("%s holds under %s, whose revocations are others'", async ([signature, keys], context) => {
    expect(await outcome(context, signature, keys)).toMatchObject({ format: 'openpgp' });
  });

  test('one is found however its block was joined, or else the keys are refused', async (context) => {
    const { read } = await folder(context);
    const [key, revocation] = ['gone.asc', 'gone.rev'].map((name) => String(read(name)));
    const failure = (keys) => failureOf(verify(read('f'), { signature: read('gone.sig'), signers: [keys] }));
    expect((await failure(key.trim() + revocation)).problem).toBe('revoked');
    for (const damaged of [
      `# a comment${revocation}`,
      String(read('gone.guarded')),
      revocation.replaceAll(/^/gm, '> '),
      revocation.replaceAll('-----', '\u2014\u2013'),
      revocation.replace(/-----END.*/, '') + key,
      revocation.replace(/\n\n(.{40})(.)/, (_, start, letter) => `\n\n${start}${letter === 'A' ? 'B' : 'A'}`),
      revocation.replace(/\n\n.*/, '\n'),
    ])
      expect((await failure(key + damaged)).code, damaged).toBe('ERR_BAD_FORMAT');
  });

  test('a binary key with a cut or damaged revocation is refused', async (context) => {
    const { read } = await folder(context);
    const failure = (keys) => failureOf(verify(read('f'), { signature: read('gone.sig'), signers: [keys] }));
    const cut = Buffer.concat([read('gone.gpg'), read('gone.rev.gpg').subarray(0, -1)]);
    expect((await failure(cut)).message).toMatch(/cut short/);
    for (const at of [0, -1]) {
      const packets = splitPackets(read('gone-now.gpg'), '');
      const { body } = packets[1];
      body[(at + body.length) % body.length] ^= 0x40;
      expect((await failure(joinPackets(packets))).problem).toBe('revoked');
    }
  });
});

describe('expiry', () => {
  test.for([
    ['old.sig', 'old.asc', '2020-01-01'],
    ['part.sig', 'part.asc', '2020-01-01'],
    ['late.sig', 'longer.asc old.asc', '2022-05-31'],
  ])('%s was made while %s was valid', async ([signature, keys, day], context) => {
    const onWarning = vi.fn();
    expect(await outcome(context, signature, keys, { onWarning })).toMatchObject({
      keyExpired: new Date(day),
    });
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(`expired on ${day}`));
    expect((await outcome(context, signature, keys, { refuseExpired: true })).problem).toBe('expired');
  });

  test('a signature from after the end is refused, and so is one that has itself expired', async (context) => {
    expect((await outcome(context, 'late.sig', 'old.asc')).message).toMatch(/before it signed on 2021-01-01/);
    expect((await outcome(context, 'brief.sig', 'old.asc')).message).toMatch(
      /signature expired on 2019-03-02/,
    );
  });
});

test.for(['brainpoolP256r1', 'brainpoolP512r1', 'secp256k1', 'me'])(
  'the key or subkey of %s verifies',
  async (name, context) => {
    const { read } = await folder(context);
    const options = { signature: read(`${name}.sig`), signers: [read(`${name}.asc`)] };
    expect((await verify(read('f'), options)).signer).toBe(`${name}@example.org`);
    expect((await failureOf(verify('other', options))).problem).toBe('mismatch');
  },
);

test.for(['odd', 'cr'])(
  "gpg's text mode holds for %s, however it is cut into chunks",
  async (name, context) => {
    const { read } = await folder(context);
    const options = { signature: read(`${name}.sig`), signers: [read('boss.asc')] };
    for (const sizes of [[1], [2, 3], [100]]) await verifyStream(inPieces(read(name), sizes), options);
    expect((await failureOf(verify(`${read(name)}x`, options))).problem).toBe('mismatch');
  },
);

describe('a clearsigned frame', () => {
  const forged = `${'f'.repeat(64)}  extra`;

  test('has no line inserted or changed that we take and gpgv does not', async (context) => {
    const { read, path, dir } = await folder(context);
    const texts = [1, 22, 333].map((n) => String(read(`list${n}.asc`)).split('\n'));
    const fixed = [
      '',
      ' ',
      '-',
      '- ',
      '=',
      '=AAAA',
      'AAAA',
      'Hash: SHA1',
      'Hash: SHA512, SHA256',
      'Comment: x',
    ];
    const fresh = fc.oneof(fc.constantFrom(forged, ...fixed, ...texts[0]), fc.string());
    const edit = fc.oneof(
      fresh.map((text) => (line) => [text, line]),
      fresh.map((text) => () => [text]),
      fresh.map((text) => (line) => [line + text]),
      fresh.map((text) => (line) => [text + line]),
    );
    const judged = new Set();
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...texts), fc.nat(), edit, async (lines, place, change) => {
        const at = place % lines.length;
        const text = lines.toSpliced(at, 1, ...change(lines[at])).join('\n');
        const result = await verify(text, { signers: [read('boss.asc')] }).catch((error) => error);
        if (result instanceof Error) return void expect(result.code).toMatch(/^ERR_(SIGNATURE|BAD_FORMAT)$/);
        expect(result.text).toBe(String(read('list')));
        if (judged.has(text)) return;
        judged.add(text);
        writeFileSync(path('changed.asc'), text);
        const peer = spawnSync('gpgv', ['--homedir', 'gnupg', '--keyring', './boss.gpg', 'changed.asc'], {
          cwd: dir,
        });
        expect(peer.status, text).toBe(0);
      }),
      { numRuns: 500 },
    );
    expect(judged.size).toBeGreaterThan(3);
  });

  test.for([
    [/^=....$/m, `${forged}\n$&`, /line \d+ .* no part of the signature/],
    [/^=....$/m, '=AAAA', /checksum is wrong/],
    [/^Hash: .*/m, '$&, withdrawn', /line 2 .* other than the hash/],
    [/app\n\n/, 'app\n-\n', /does not match/],
    [/^0{63}/m, '- $&', /line 4 has text outside/],
    [/BEGIN PGP SIGNATURE-----/, `$&\nComment: ${forged}`, /line 9 has text outside/],
    [/BEGIN PGP SIGNATURE-----/, '$&\nComment: a\rb', /no part of the signature/],
  ])('is refused with %s as %j', async ([pattern, replacement, message], context) => {
    const { read } = await folder(context);
    const text = String(read('list1.asc')).replace(pattern, replacement);
    await expect(verify(text, { signers: [read('boss.asc')] })).rejects.toThrow(message);
  });

  test('gets a warning for a header of its signature, which anyone can add', async (context) => {
    const { read } = await folder(context);
    const options = { signers: [read('boss.asc')], onWarning: vi.fn() };
    await verify(read('list1.asc'), options);
    expect(options.onWarning).not.toHaveBeenCalled();
    await verify(
      String(read('list1.asc')).replace('BEGIN PGP SIGNATURE-----', '$&\nComment: withdrawn'),
      options,
    );
    expect(options.onWarning).toHaveBeenCalledExactlyOnceWith(
      expect.stringMatching(/line 9 .* is not signed/),
    );
  });
});

test('a folder gives its own files of keys, and a revocation there counts', async (context) => {
  const { path, sh } = await folder(context);
  const onWarning = vi.fn();
  const under = async (signature) => {
    const signers = await readKeyFolder(path('keys'), { onWarning });
    return verifyFile(path('f'), { signers, signaturePath: path(signature) }).catch((error) => error);
  };
  expect((await under('me.sig')).signer).toBe('me@example.org');
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('index.txt'));
  expect((await under('boss.sig')).problem).toBe('unknown-key');
  expect((await under('gone.sig')).signer).toBe('gone@example.org');
  await sh('cp gone.rev.gpg keys/revoked');
  expect((await under('gone.sig')).problem).toBe('revoked');
});

test('.gpg and .sign are found beside a file, and a .gpg that is no signature is passed over', async (context) => {
  const { read, path, sh } = await folder(context);
  await sh('cp f a; cp boss.sig a.gpg; cp f b; cp boss.sig b.sign; cp list1.asc c; cp boss.gpg c.gpg');
  const options = { signers: [read('boss.asc')] };
  for (const name of 'abc') expect((await verifyFile(path(name), options)).signer).toBe('boss@example.org');
  await expect(verifyFile(path('b.sign'), options)).rejects.toThrow('it is a detached signature');
});
