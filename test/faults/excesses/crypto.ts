import { endless, MiB } from '../inputs.js';

const AGE = 'age-encryption.org/v1\n';
const SALT = 'A'.repeat(22);
const SEALED = 'A'.repeat(43);
const MINISIGN_KEY = 'RWQ'.padEnd(56, 'A');
const derive = 'sundry key derive --salt s --passphrase-env SECRET';
const decrypt = 'sundry decrypt --passphrase-env SECRET';
const newKey = (type) => `sundry key generate --type ${type} -o key 2> /dev/null;`;

export default {
  AGE_HEADER_LIMIT: { line: `${endless(`${AGE}-> `)} | ${decrypt}` },
  DERIVED_KEY_LIMIT: { line: `${derive} --length 2000000000` },
  ITERATION_LIMIT: { line: `${derive} --iter 2000000000` },
  SCRYPT_LIMIT: { line: `${derive} --kdf scrypt --cost 1073741824` },
  JWE_FILE_LIMIT: {
    line: `${newKey('rsa --bits 2048')} ${endless('{"protected":"')} | sundry decrypt -i key`,
  },
  JWE_HEADER_LIMIT: {
    input: () => `{"protected":${'['.repeat(50 * MiB)}`,
    line: `${newKey('rsa --bits 2048')} sundry decrypt -i key input`,
  },
  JWE_PLAINTEXT_LIMIT: {
    line: `${newKey('rsa --bits 2048')} sundry key public key > public; sundry encrypt --format jwe -R public < /dev/zero`,
  },
  KEY_FILE_LIMIT: { line: 'sundry key public /dev/zero' },
  RANDOM_LIMIT: { module: `import { randomBytes } from 'sundry/crypto'; randomBytes(2 ** 32);` },
  RECIPIENT_LIMIT: {
    input: () => `${AGE}${`-> X25519 ${SEALED}\n${SEALED}\n`.repeat(10_000)}--- ${SEALED}\n`,
    line: `${newKey('x25519')} sundry decrypt -i key input`,
  },
  SIGNATURE_LIMIT: { line: `sundry verify /dev/null --signer ${MINISIGN_KEY} --signature /dev/zero` },
  UNHASHED_LIMIT: {
    line: `${endless('\\n-----BEGIN PGP SIGNED MESSAGE-----\n')} | sundry verify --signer ${MINISIGN_KEY}`,
  },
  SSH_ROUNDS_LIMIT: {
    // The number of rounds is the 32-bit word at byte 63 of the key.
    line: `ssh-keygen -q -t ed25519 -N "$SECRET" -a 1 -f id; sundry encrypt -R id.pub -o input /dev/null
      sed '1d;$d' id | base64 -d > raw; printf '\\177' | dd of=raw bs=1 seek=63 conv=notrunc status=none
      { head -n 1 id; base64 raw; tail -n 1 id; } > key; ${decrypt} -i key input`,
    peers: ['ssh-keygen'],
  },
  WORK_FACTOR_LIMIT: {
    input: () => `${AGE}-> scrypt ${SALT} 30\n${SEALED}\n--- ${SEALED}\n${SEALED}`,
    line: `${decrypt} input`,
  },
};
