import { join } from 'node:path';
import { largeFileCommand, writeSmallFiles } from '../inputs.js';

export default function* crypto({ dir, sh, scale }) {
  const memory = 150;
  const mebibytes = 1024 * scale;
  const size = mebibytes >= 1024 ? `${scale} GiB` : `${Math.round(mebibytes)} MiB`;
  sh(largeFileCommand('large', mebibytes));
  yield {
    name: `SHA-256 of ${size} ÷ \`openssl dgst\``,
    ours: 'sundry hash large',
    peer: 'openssl dgst -sha256 -r large',
    answer: 'cut -c1-64',
    target: 0.9,
    memory,
  };

  yield {
    name: `BLAKE3 of ${size} ÷ \`b3sum\``,
    ours: 'sundry hash -a blake3 large',
    peer: 'b3sum large',
    target: 1.7,
    memory,
  };

  sh(
    'ssh-keygen -qt ed25519 -N \'\' -f id; echo "me $(cat id.pub)" > allowed; ssh-keygen -q -Y sign -f id -n file large',
  );
  yield {
    name: `Verifying an SSH signature of ${size} ÷ \`ssh-keygen\``,
    ours: 'sundry verify large --signer allowed',
    peer: 'ssh-keygen -Y verify -f allowed -I me -n file -s large.sig < large',
    answer: "grep -o 'SHA256:[^)]*'",
    memory,
  };
  sh(`mkdir -m 700 gnupg; export GNUPGHOME=$PWD/gnupg; trap 'gpgconf --kill all' EXIT
      gpg -q --batch --passphrase '' --quick-gen-key me ed25519 sign; gpg --export > keys.gpg; gpg -ab large`);
  yield {
    name: `Verifying an OpenPGP signature of ${size} ÷ \`gpgv\``,
    ours: 'sundry verify large --signer keys.gpg --signature large.asc',
    peer: 'gpgv --status-fd 1 --keyring ./keys.gpg large.asc large 2> /dev/null',
    answer: "grep -o '[0-9A-F]\\{40\\}' | sort -u",
    memory,
  };

  const recipient = sh('age-keygen -o key 2> /dev/null; age-keygen -y key');
  sh(`age -r ${recipient} -o large.age large; sync`);
  const toFile = { prepare: 'rm -f out', target: 0.9, memory, rounds: 21 };
  yield {
    ...toFile,
    target: 0.85,
    name: `Encrypting ${size} to a file ÷ \`age\``,
    ours: `sundry encrypt -r ${recipient} -o out large`,
    peer: `age -r ${recipient} -o out large`,
    answer: 'age -d -i key out | cksum',
  };
  yield {
    ...toFile,
    name: `Decrypting ${size} to a file ÷ \`age\``,
    ours: 'sundry decrypt -i key -o out large.age',
    peer: 'age -d -i key -o out large.age',
    answer: 'cksum < out',
  };
  yield {
    name: `Encrypting and decrypting ${size} through a pipe ÷ \`age\``,
    ours: `sundry encrypt -r ${recipient} large | sundry decrypt -i key`,
    peer: `age -r ${recipient} large | age -d -i key`,
    answer: 'cksum',
    memory,
  };
  sh('rm -f large large.age out');

  const count = Math.round(50_000 * scale);
  const files = `${count.toLocaleString('en')} small files`;
  writeSmallFiles(join(dir, 'tree'), count);
  sh('find tree -type f | xargs sha256sum > SHA256SUMS; sync');
  yield {
    name: `Hashing ${files} ÷ \`find \\| xargs sha256sum\``,
    ours: 'sundry hash -r tree',
    peer: 'find tree -type f | xargs sha256sum',
    answer: 'sort | sha256sum',
    target: 0.55,
    memory,
  };
  yield {
    name: `Checking ${files} ÷ \`sha256sum -c\``,
    ours: 'sundry hash -c SHA256SUMS',
    peer: 'sha256sum -c SHA256SUMS',
    memory,
  };
}
