import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, test } from 'vitest';
import { generateKey, sign } from '../../src/lib/crypto/index.js';
import { tempDir } from '../support/files.js';
import { record } from '../support/http.js';
import { root, sundry } from '../support/process.js';
import { sharedFolder } from '../support/signatures.js';

const folder = sharedFolder(
  ['ssh-keygen', 'minisign', 'gpg'],
  `printf abc > app; printf abd > bad; sha256sum app > SUMS; ssh-keygen -qt ed25519 -N '' -C me@host -f id; ssh-keygen -q -Y sign -f id -n file app SUMS
  cp app.sig bad.sig; minisign -GW -p mini.pub -s mini.key > /dev/null; minisign -Ss mini.key -m app -t $'v1\\tfile:app'
  gpg --quick-gen-key 'Ann <ann@example.org>' ed25519 sign; gpg -a --export > KEYS; gpg --clearsign -o clear SUMS; rm -r gnupg
  { cat clear; sha256sum bad; } > padded`,
);

describe.concurrent('commands', () => {
  test.for([
    ['sundry verify app --signer id.pub', 0, /^app: signed by me@host \(SSH key SHA256:\S{43}\)\n$/, /^$/],
    [
      'sundry verify app --signer "$(tail -1 mini.pub)"',
      0,
      /^app: signed by the minisign key \w{16}\nTrusted comment: v1 file:app\n$/,
      /^$/,
    ],
    [
      'sundry verify --signature app.sig --signer KEYS --signer id.pub --json < app',
      0,
      /^{"path":"-","format":"ssh","signer":"me@host","fingerprint":"\S+"}\n$/,
      /^$/,
    ],
    [
      "sundry verify -q bad 'ap?' id --signer id.pub",
      1,
      /^$/,
      /'bad': the signature does not match\n.*\n.*'id': it is not clearsigned, and has no signature/,
    ],
    ['sundry verify app --signer id.pub --namespace git', 1, /^$/, /namespace 'file', not 'git'/],
    ['sundry verify padded --signer KEYS', 1, /^$/, /text outside its signed part/],
    [
      'sundry verify padded --signer KEYS -o - | cmp - SUMS',
      0,
      /^$/,
      /^padded: signed by Ann <ann@example.org> \(OpenPGP key \w{40}\)\n$/,
    ],
    ['sundry verify app', 2, /^$/, /missing --signer/],
    ['sundry verify app --signer http://127.0.0.1:1/KEYS', 2, /^$/, /not a URL/],
    ['sundry hash -c SUMS --signer id.pub', 0, /^app: OK\n$/, /^SUMS: signed by me@host/],
    ['sundry hash -c SUMS --signer mini.pub', 1, /^$/, /not among the given keys/],
    ['sundry hash -c --signer KEYS < padded', 0, /^app: OK\n$/, /signed by Ann.*\n.*outside its signed part/],
    ['sundry hash -c --signer KEYS < SUMS', 1, /^$/, /not clearsigned/],
    ['sundry hash -c clear', 0, /^app: OK\n$/, /^The signature of 'clear' was not checked.*\n$/],
    ['sundry hash app --signer id.pub', 2, /^$/, /--signer needs --check/],
    ['sundry sign app -i id | cmp - app.sig', 0, /^$/, /^$/],
    ['sundry sign app -i id -o id', 2, /^$/, /input/],
    [
      `sundry key generate -t ed25519 -o made 2> /dev/null; echo "me $(ssh-keygen -yf made)" > allowed; sundry sign -i made --namespace x -o made.sig < app
       ssh-keygen -Y verify -f allowed -I me -n x -s made.sig < app; sundry encrypt -i made app | sundry decrypt -i made`,
      0,
      /^Good "x" signature.*\nabc$/,
      /^$/,
    ],
  ])('%s', async ([line, status, stdout, stderr], context) => {
    const { expect } = context;
    const { sh } = await folder(context);
    expect(await sh(line)).toMatchObject({
      status,
      stdout: expect.stringMatching(stdout),
      stderr: expect.stringMatching(stderr),
    });
  });
});

test('the install-release example installs only what a given key has signed', async ({ expect }) => {
  const [key, other] = await Promise.all([1, 2].map(() => generateKey({ type: 'ed25519' })));
  const archive = execFileSync('tar', ['cz', 'tool'], { cwd: tempDir({ 'tool/bin': 'program' }) });
  const signature = await sign(archive, { identity: key.privateKey });
  const { url } = await record((response, { target }) =>
    target.endsWith('.gz')
      ? response.end(archive)
      : response.writeHead(target.endsWith('.sig') ? 200 : 404).end(signature),
  );
  const cwd = tempDir({ good: key.publicKey, bad: other.publicKey });
  const install = (signer) =>
    sundry(
      [
        'run',
        `${root}examples/install-release.grs`,
        '--url',
        `${url}/${signer}.tar.gz`,
        '--signer',
        signer,
        '--into',
        'opt',
      ],
      { cwd },
    );
  expect(await Promise.all(['good', 'bad'].map(install))).toMatchObject([
    { status: 0, stdout: 'Installed good\n' },
    { status: 1, stderr: expect.stringMatching(/Refusing.*not among the given keys/) },
  ]);
  expect(readdirSync(`${cwd}/opt`)).toEqual(['current', 'good']);
});
