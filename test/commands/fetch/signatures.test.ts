import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { download } from '../../../src/lib/fetch/index.js';
import { tempDir } from '../../support/files.js';
import { fetch, filesIn, record, serveFile, sha256 } from '../../support/http.js';
import { sharedFolder } from '../../support/signatures.js';

/** A release whose files are each signed by another real tool. */
const release = sharedFolder(
  ['ssh-keygen', 'minisign', 'gpg', 'openssl', 'tar', 'b3sum', 'b2sum'],
  `mkdir top; echo 'echo hi' > top/run.sh; tar czf ssh.tgz top
   for name in mini pgp bare listed unsigned; do cp ssh.tgz $name.tgz; done
   for name in ssh other; do ssh-keygen -q -t ed25519 -N '' -C $name@example.test -f $name; done
   minisign -G -W -p mini.pub -s mini; minisign -S -s mini -m mini.tgz
   gpg --quick-generate-key ann@example.test ed25519; gpg --export -a > pgp.pub; gpg -ab pgp.tgz
   openssl ecparam -name prime256v1 -genkey -out bare; openssl pkey -in bare -pubout -out bare.pub
   openssl dgst -sha256 -sign bare -out bare.tgz.sig bare.tgz
   sha256sum listed.tgz > SUMS; cp SUMS UNSIGNED; gpg --clearsign -o CLEAR SUMS
   (cat CLEAR; sha256sum unsigned.tgz) > PADDED
   ssh-keygen -Y sign -f ssh -n file ssh.tgz SUMS
   b3sum listed.tgz > B3SUMS; b2sum -l 256 --tag listed.tgz > B2SUMS; gpg --print-md SHA512 listed.tgz > GPGSUMS
   printf '%s *dist\\\\listed.tgz\\r' $(sha256sum < listed.tgz | cut -c1-64) > WINSUMS`,
);

/** Serves the release, with `changes` in place of some of its files. */
async function publish(context, changes = {}) {
  const folder = await release(context);
  const server = await record((response, { target }) => {
    const name = target.slice(1).split('?')[0];
    if (!(name in changes) && !readdirSync(folder.dir).includes(name)) return response.writeHead(404).end();
    response.end(changes[name] ?? folder.read(name));
  });
  return { ...folder, ...server, asked: () => server.requests.map(({ target }) => target) };
}

describe('a download is delivered', () => {
  test.for([
    ['ssh.tgz', 'ssh', {}, 'ssh'],
    ['mini.tgz?v=1', 'mini', {}, 'minisign'],
    ['pgp.tgz', 'pgp', {}, 'openpgp'],
    ['bare.tgz', 'bare', {}, 'bare'],
    ['unsigned.tgz', 'ssh', { signature: 'ssh.tgz.sig' }, 'ssh'],
    ['listed.tgz', 'ssh', { checksum: 'SUMS' }, 'ssh'],
    ['listed.tgz', 'pgp', { checksum: 'CLEAR' }, 'openpgp'],
    ['listed.tgz', 'ssh', { checksum: 'UNSIGNED', signature: 'SUMS.sig' }, 'ssh'],
  ])('for %s, signed by %s, with %j', async ([name, key, places, format], context) => {
    const { url, read, path } = await publish(context);
    for (const locate of [(file) => `${url}/${file}`, path]) {
      const options = Object.fromEntries(
        Object.entries(places).map(([option, file]) => [option, locate(file)]),
      );
      const signers = [read('other.pub'), read(`${key}.pub`)].map(String);
      const result = await download(`${url}/${name}`, join(tempDir(), 'out'), { ...options, signers });
      expect([result.signedBy.format, readFileSync(result.path)]).toEqual([format, read('ssh.tgz')]);
    }
  });

  test.for(['B3SUMS', 'B2SUMS', 'GPGSUMS', 'WINSUMS', 'CLEAR'])(
    'for a list like %s',
    async (list, context) => {
      const { url } = await publish(context, { 'bad/listed.tgz': 'tampered' });
      const [warnings, out] = [[], join(tempDir(), 'out')];
      const options = { checksum: `${url}/${list}`, onWarning: (message) => warnings.push(message) };
      await download(`${url}/listed.tgz`, out, options);
      expect(warnings).toEqual(list === 'CLEAR' ? [expect.stringContaining('was not checked')] : []);
      await expect(download(`${url}/bad/listed.tgz`, out, options)).rejects.toMatchObject({
        code: 'ERR_DIGEST_MISMATCH',
      });
    },
  );

  test.for([
    ['the right start', (bytes) => bytes.subarray(0, 20), ['bytes=20-']],
    ['another start', () => 'x'.repeat(20), ['bytes=20-', undefined]],
  ])('when it is resumed from %s', async ([, makeStart, asked], context) => {
    const { read } = await release(context);
    const [file, dir] = [
      await serveFile(read('ssh.tgz')),
      tempDir({ 'out.part': makeStart(read('ssh.tgz')) }),
    ];
    const options = { resume: true, signers: [String(read('ssh.pub'))], signature: read('ssh.tgz.sig') };
    await download(file.url, join(dir, 'out'), options);
    expect([readFileSync(join(dir, 'out')), file.asked()]).toEqual([read('ssh.tgz'), asked]);
  });
});

describe('nothing is delivered', () => {
  test.for([[[]], [['-i']], [['-o', 'out']], [['-s', '--extract', 'new']], [['--no-fail', '-O']]])(
    'of a changed body, with %j',
    async ([flags], context) => {
      const [{ url, path }, cwd] = [
        await publish(context, { 'ssh.tgz': 'tampered' }),
        tempDir({ out: 'old' }),
      ];
      const result = await fetch([`${url}/ssh.tgz`, '--signer', path('ssh.pub'), ...flags], {
        cwd,
        env: { TMPDIR: cwd },
      });
      expect([result.status, result.stdout, filesIn(cwd)]).toEqual([1, '', { out: 'old' }]);
      expect(result.stderr).toContain(`cannot verify '${url}/ssh.tgz'`);
    },
  );

  test.for([
    ['another key', 'ssh.tgz', { key: 'other' }, 'unknown-key', false],
    ['another namespace', 'ssh.tgz', { namespace: 'git' }, 'namespace', false],
    ['no signature', 'unsigned.tgz', {}, 'missing', true],
    ['a right digest and no signature', 'unsigned.tgz', { digest: true }, 'missing', true],
    ['a list with no signature', 'listed.tgz', { list: 'UNSIGNED' }, 'missing', false],
    ['a changed list', 'listed.tgz', { list: 'SUMS' }, 'mismatch', false],
    ['a line after the signed part', 'unsigned.tgz', { key: 'pgp', list: 'PADDED' }, 'ERR_BAD_FORMAT', false],
  ])('with %s', async ([, name, { key = 'ssh', namespace, list, digest }, problem, isFetched], context) => {
    const { url, read, asked } = await publish(context, { SUMS: `${sha256('')}  listed.tgz\n` });
    const checksum = digest ? sha256(read(name)) : list && `${url}/${list}`;
    const dir = tempDir();
    const error = await download(`${url}/${name}`, join(dir, 'out'), {
      signers: [String(read(`${key}.pub`))],
      namespace,
      checksum,
    }).catch((thrown) => thrown);
    expect([error.problem ?? error.code, filesIn(dir), asked().includes(`/${name}`)]).toEqual([
      problem,
      {},
      isFetched,
    ]);
  });

  test.for([{ signers: [] }, { signature: 'a.sig' }])('with %j', async (options, context) => {
    const [{ url }, dir] = [await publish(context), tempDir()];
    await expect(download(`${url}/ssh.tgz`, join(dir, 'out'), options)).rejects.toMatchObject({
      code: 'ERR_ILLEGAL_ARGUMENT',
    });
    expect(filesIn(dir)).toEqual({});
  });
});

test('one line verifies, says who signed, and unpacks', async (context) => {
  const [{ url, path }, cwd] = [await publish(context), tempDir()];
  const flags = [
    '--checksum',
    `${url}/SUMS`,
    '--signer',
    path('ssh.pub'),
    '--extract',
    'tool',
    '--strip',
    '1',
  ];
  expect(await fetch([`${url}/listed.tgz`, ...flags], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/signed by ssh@example.test \(SSH key SHA256:/),
  });
  expect(filesIn(join(cwd, 'tool'))).toEqual({ 'run.sh': 'echo hi\n' });
});

test('a download never replaces the keys that it is verified with', async (context) => {
  const [{ url, read }, cwd] = [await publish(context), tempDir()];
  writeFileSync(join(cwd, 'ssh.tgz'), read('ssh.pub'));
  expect(await fetch(['-O', `${url}/ssh.tgz`, '--signer', 'ssh.tgz'], { cwd })).toMatchObject({ status: 2 });
  expect(readFileSync(join(cwd, 'ssh.tgz'))).toEqual(read('ssh.pub'));
});
