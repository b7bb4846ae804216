import { describe, test } from 'vitest';
import { fixturePath } from '../support/crypto.js';
import { sharedFolder } from '../support/signatures.js';

const folder = sharedFolder(
  ['openssl', 'age'],
  `cp ${fixturePath('*.key')} .; printf hi > f; printf 'secret\\r\\n' > crlf; printf '# ours\\nsecret\\n' > lines; age-keygen -o next; age-keygen -y next > team
  openssl enc -aes256 -pbkdf2 -S 0102030405060708 -pass file:crlf -in f | cat <(printf 'Salted__\\1\\2\\3\\4\\5\\6\\7\\10') - > crlf.enc
  openssl enc -aes256 -pbkdf2 -pass file:ed25519.key -in f -out weak.enc`,
);

describe.concurrent('passphrase files and rekeying', () => {
  test.for([
    ['sundry encrypt --passphrase-file ed25519.key f', 2, '', /key file, not a passphrase\n.* -i/],
    ['sundry encrypt --format openssl --passphrase-file - f < x25519.key', 2, '', /key file/],
    [
      'sundry decrypt --passphrase-file ed25519.key weak.enc',
      0,
      'hi',
      /warning: .* anyone may know that line/,
    ],
    [
      'sundry encrypt --passphrase-file lines --work-factor 2 f | sundry decrypt --passphrase-file lines',
      0,
      'hi',
      /^.*further lines.*\n$/,
    ],
    ['sundry decrypt --passphrase-file crlf crlf.enc', 1, '', /carriage return.*--exact-passphrase/],
    ['sundry decrypt --passphrase-file crlf --exact-passphrase crlf.enc', 0, 'hi', /^$/],
    [
      'sundry encrypt --format openssl --passphrase-file crlf f > /dev/null',
      0,
      '',
      /carriage return.*--exact-passphrase/,
    ],
    [
      `mkdir r; for n in a b; do age -e -i x25519.key -o r/$n.age f; done; chmod 640 r/a.age; cp f r/c.age
       sundry key rekey 'r/*.age' -i x25519.key -R team || echo $?; age -d -i next r/a.age; age -d -i next r/b.age; stat -c %a r/a.age; ls -A r; cat r/c.age`,
      0,
      '1\nhihi640\na.age\nb.age\nc.age\nhi',
      /^sundry: cannot rekey 'r\/c.age': it is not in the age format\n$/,
    ],
    [
      'age -e -a -i x25519.key f | sundry key rekey - -i x25519.key -r "$(cat team)" --no-armor > binary; head -c 3 binary >&2; age -d -i next binary',
      0,
      'hi',
      /^age$/,
    ],
    ['sundry key random -hex 32', 2, '', /unknown flag '-hex'\n.*sundry openssl rand/],
    ['sundry decrypt -in a -out b', 2, '', /unknown flag '-in'\n.*sundry openssl enc/],
    ['sundry key rekey f -i x25519.key', 2, '', /nothing to encrypt to/],
  ])('%s', async ([line, status, stdout, stderr], context) => {
    const { sh } = await folder(context);
    context
      .expect(await sh(line))
      .toMatchObject({ status, stdout, stderr: context.expect.stringMatching(stderr) });
  });
});
