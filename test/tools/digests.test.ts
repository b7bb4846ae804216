import { compareWithTool } from './support.js';

compareWithTool(
  'sha256sum and its kin',
  {
    peers: ['sha256sum', 'b2sum', 'shasum', 'b3sum'],
    setup: `printf abc > app.tgz; seq 50000 > big; printf x > 'a b'; printf y > 'back\\slash'; printf z > '[id]*'; : > ./-dash
      sha256sum app.tgz big 'a b' 'back\\slash' > SHA256SUMS; sha512sum --tag app.tgz > tagged; md5sum app.tgz > app.md5
      { cat SHA256SUMS; echo gone | sha256sum | sed 's/-$/gone/'; } > partial; sed 's/^b/c/' SHA256SUMS > wrong
      { cat SHA256SUMS; echo junk; } > junky; b2sum -l 256 app.tgz > short; b2sum big >> short; b3sum app.tgz big > three`,
    env: () => ({ SUM: 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad' }),
  },
  [
    "sundry sha256sum app.tgz 'a b' 'back\\slash' '[id]*' -- -dash",
    'cat big | sundry sha256sum | cut -d" " -f1',
    'sundry sha256sum -b app.tgz - < big > out.sha256',
    'sundry sha256sum --tag -z app.tgz big',
    'echo "$SUM *app.tgz" | sundry sha256sum -c -',
    'echo "$SUM app.tgz" | sundry sha256sum --check --status',
    'grep " big$" SHA256SUMS | sundry sha256sum --strict --check -',
    'sundry sha256sum -c SHA256SUMS',
    'sundry sha256sum --ignore-missing --quiet -c partial',
    'sundry sha256sum -c -w junky',
    { line: 'sundry sha256sum -c --strict junky', fails: true },
    { line: 'sundry sha256sum -c partial wrong', fails: true },
    { line: 'sundry sha256sum -c --status --quiet wrong', fails: true },
    { line: 'sundry sha256sum -c app.md5', fails: true },
    { line: "sundry sha256sum gone . '*.tgz' app.tgz", fails: true },
    { line: 'sundry sha256sum --quiet app.tgz', fails: true },
    { line: 'sundry sha256sum -c --tag SHA256SUMS', refused: /--tag cannot be used with --check/ },
    'sundry md5sum -c app.md5 && sundry sha1sum app.tgz',
    'sundry sha224sum app.tgz && sundry sha384sum --tag app.tgz',
    'sundry sha512sum -c tagged',
    'sundry b2sum -l 160 --tag app.tgz big',
    'sundry b2sum -c short',
    'sundry shasum app.tgz',
    "sundry shasum -a 256 -b big 'back\\slash'",
    'echo "$SUM  app.tgz" | sundry shasum -a256 -c',
    'sundry shasum -c SHA256SUMS tagged',
    { line: 'sundry shasum --algorithm 256 -s -c wrong', fails: true },
    { line: 'sundry shasum -a 512256 app.tgz', refused: /'512256' is not supported/ },
    "sundry b3sum app.tgz big 'back\\slash'",
    'sundry b3sum --no-names --num-threads 1 < big',
    'sundry b3sum --raw app.tgz',
    'sundry b3sum --check three',
    { line: 'sundry b3sum -c --quiet <(head -2 SHA256SUMS)', fails: true },
    { line: 'sundry b3sum --keyed app.tgz', refused: /--keyed.*\n.*sundry hash/ },
  ],
);

/** Ciphertext is random, so each side's goes through the real tool and the plaintext is compared. */
compareWithTool(
  'openssl',
  {
    peers: ['openssl'],
    setup: `seq 3000 > data; printf 'secret\\r\\n' > pw; printf abc > a
      openssl enc -aes-256-cbc -pbkdf2 -iter 2000 -pass file:pw -in data -out crlf.enc
      openssl enc -aes256 -md md5 -a -k secret -in data -out old.enc; openssl enc -aes-128-ctr -nosalt -pbkdf2 -k secret -in data -out bare.enc
      openssl enc -aes-256-cbc -K $K -iv $IV -in data -out travis.enc; openssl base64 -in data -out data.b64`,
    env: () => ({ SECRET: 'secret', K: '0123456789abcdef'.repeat(4), IV: 'fedcba9876543210'.repeat(2) }),
  },
  [
    'sundry openssl rand -hex 32 | tr 0-9a-f x',
    'sundry openssl rand -base64 100 | tr A-Za-z0-9+/ x',
    'sundry openssl rand 16 | wc -c',
    { line: 'sundry openssl rand 4 -hex', refused: /-hex must stand/ },
    'sundry openssl dgst -sha256 a data',
    'sundry openssl dgst < a && sundry openssl md5 a',
    'sundry openssl sha512 -r a && sundry openssl dgst -sha3-256 -r < a',
    'printf %s -body | sundry openssl dgst -sha256 -hmac "-$SECRET" -hex',
    'sundry openssl sha1 -hmac "$SECRET" a',
    'sundry openssl dgst -sha384 -binary a | sundry openssl base64 -A',
    { line: 'sundry openssl sha256 gone a', fails: true },
    { line: 'sundry openssl dgst -sha256 -verify key.pem -signature a.sig a', refused: /sundry verify/ },
    'sundry openssl enc -d -aes-256-cbc -pbkdf2 -iter 2000 -pass file:pw -in crlf.enc -out plain',
    'sundry openssl aes-256-cbc -d -iter 2000 -pass stdin -in crlf.enc < pw',
    'sundry openssl enc -d -a -aes256 -md md5 -k "$SECRET" < old.enc',
    'sundry openssl enc -aes-128-ctr -d -nosalt -pbkdf2 -kfile pw -in bare.enc',
    'sundry openssl aes-256-cbc -K $K -iv $IV -in travis.enc -out plain -d',
    'sundry openssl enc -aes-256-cbc -K $K -iv $IV -base64 -A -in data',
    'sundry openssl enc -aes-256-cbc -salt -pbkdf2 -pass env:SECRET -in data | openssl enc -d -aes-256-cbc -pbkdf2 -k secret',
    'sundry openssl enc -e -aes-192-cfb -a -pass pass:two\\ words < data | openssl enc -d -a -aes-192-cfb -k "two words"',
    { line: 'sundry openssl enc -d -aes256 -K ${K//0/1} -iv $IV -in travis.enc > /dev/null', fails: true },
    'sundry openssl base64 -in data -out copy.b64 && sundry openssl enc -base64 -d -in data.b64',
    { line: 'sundry openssl enc -k secret -in data -out out', refused: /no cipher/ },
    { line: 'sundry openssl enc -aes256 -nopad -k secret -in data', refused: /'-nopad' is not supported/ },
    { line: 'sundry openssl genrsa 2048', refused: /key generate/ },
  ],
);

compareWithTool(
  'age',
  {
    peers: ['age', 'age-keygen', 'ssh-keygen'],
    setup: `seq 3000 > data; age-keygen -o key; age-keygen -o other; age-keygen -y key > team; ssh-keygen -qt ed25519 -N '' -f id
      age -R team -R id.pub -o data.age data; age -a -R team -o data.asc data`,
  },
  [
    'sundry age -d -i key data.age',
    'sundry age --decrypt --identity other -i id -o plain data.age',
    'cat data.asc | sundry age -d -i key -o - -',
    'sundry age -r "$(cat team)" < data | age -d -i key',
    'sundry age --encrypt -a -R id.pub -o new data && head -1 new && age -d -i id new && rm new',
    'sundry age -e -i key data | age -d -i key',
    { line: 'sundry age -d -i other -o plain data.age', fails: true },
    { line: 'sundry age data', fails: true },
    { line: 'sundry age -i key data', refused: /-i needs -d or -e/ },
    'sundry age-keygen -y key',
    'sundry age-keygen -o new && stat -c %a new && age-keygen -y new | wc -c && cut -c1-10 new && rm new',
    { line: 'sundry age-keygen -o key', fails: true },
  ],
);
