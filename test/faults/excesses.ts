import { file, folder, tarOf } from '../lib/archive/support.js';

const MiB = 2 ** 20;
const AGE = 'age-encryption.org/v1\n';
const SALT = 'A'.repeat(22);
const SEALED = 'A'.repeat(43);

const answer = (head) => `HTTP/1.1 ${head}\r\nconnection: close\r\n\r\n`;
const program = (body) => `Program() Begin ${body} End;`;
const endless = (start = '') => `{ printf '${start}'; tr '\\0' A < /dev/zero; }`;
const hole = (size) => `truncate -s ${size} input;`;
const derive = 'sundry key derive --salt s --passphrase-env SECRET';
const decrypt = 'sundry decrypt --passphrase-env SECRET';
const newKey = (type) => `sundry key generate --type ${type} -o key 2> /dev/null;`;

/**
 * For each limit, by its name in a `limits.ts`, a bash line that goes past it. `input` gives the file of that
 * name, and `served` what the server at `$URL` and `$PORT` answers. `module` is run in place of a line, for a
 * limit that no command meets.
 */
export const excesses = {
  ENTRY_COUNT_LIMIT: {
    // Each path implies 46 folders.
    input: () => tarOf(...Array.from({ length: 25_000 }, (_, index) => folder(`${index}${'/d'.repeat(45)}`))),
    line: 'sundry fs unpack --dry-run input > /dev/null',
  },
  ENTRY_HEADER_LIMIT: {
    input: () => tarOf({ path: 'pax', flag: 'x', size: 2 ** 32 }),
    line: 'sundry fs unpack input',
  },
  ENTRY_NAME_LIMIT: {
    input: () => tarOf({ path: 'long', flag: 'L', data: 'a/'.repeat(MiB) }, file('a')),
    line: 'sundry fs unpack input',
  },
  UNPACKED_SIZE_LIMIT: { line: `${hole('65G')} tar cS input | sundry fs unpack -C out` },
  XZ_DICTIONARY_LIMIT: {
    line: 'tar cT /dev/null | xz --lzma2=dict=128M,mf=hc3 | sundry fs unpack',
    peers: ['xz'],
  },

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

  MQTT_MESSAGE_LIMIT: { line: `${hole('2G')} sundry fetch -T input mqtt://127.0.0.1:$PORT/topic` },
  CONTENT_CODINGS_LIMIT: {
    served: () => `${answer(`200 OK\r\ncontent-encoding: ${Array(1000).fill('gzip')}`)}body`,
    line: 'sundry fetch --compressed $URL',
  },
  RESPONSE_HEADERS_LIMIT: {
    served: () => answer(`200 OK\r\na: ${'b'.repeat(4 * MiB)}`),
    line: 'sundry fetch $URL',
  },
  RETRY_AFTER_LIMIT: {
    served: () => answer('503 Busy\r\nretry-after: 31536000'),
    line: 'sundry fetch --retry 1 $URL',
  },
  URL_PATTERN_LIMIT: { line: 'sundry fetch "$URL/[1-100000][1-100000]"' },
  WHOLE_BODY_LIMIT: { line: `${hole('2G')} sundry fetch --data-urlencode @input $URL` },

  BRACE_LIMIT: { line: `sundry fs glob '${'{a,b}'.repeat(60)}'` },
  GLOB_LENGTH_LIMIT: { line: `sundry fs glob '${'*a'.repeat(10_000)}'` },
  LINE_LIMIT: { line: `${endless()} | sundry time convert` },
  TEXT_FILE_LIMIT: { line: `${hole('2G')} sundry hash --check --zero input` },

  DATAGRAM_LIMIT: {
    module: `import { IpAddress, UdpSocket } from 'sundry/net';
      const socket = new UdpSocket();
      await socket.bind(new IpAddress('127.0.0.1', 0));
      await socket.send(Buffer.alloc(70_000), socket.localAddress);`,
  },
  SOCKET_READ_LIMIT: {
    served: () => 'a'.repeat(64 * MiB),
    module: `import { connect } from 'sundry/net';
      const socket = await connect('127.0.0.1', Number(process.env.PORT));
      await socket.writeln('hello');
      await socket.readLine();`,
  },

  ARRAY_LIMIT: { line: `sundry run -e 'Output Length(Repeat(0, 10000000000));'` },
  CALL_DEPTH_LIMIT: {
    input: () =>
      `Function F() Begin If Length(ReadText("input")) > 0 Then F(); EndIf; End; ${program('F();')}`,
    line: 'sundry run input',
  },
  DIAGNOSTIC_LIMIT: { input: () => program('Output x;\n'.repeat(100_000)), line: 'sundry run input' },
  NESTING_LIMIT: { input: () => program(`Output ${'('.repeat(MiB)}`), line: 'sundry run input' },
  PARALLEL_LIMIT: {
    input: () =>
      program(
        `${Array.from({ length: 150 }, (_, n) => `Over [1] As x${n} Parallel 2 Do`).join(' ')} ${'EndOver;'.repeat(150)}`,
      ),
    line: 'sundry run input',
  },
  PARAMETER_LIMIT: {
    input: () =>
      `Function F(${Array.from({ length: 100_000 }, (_, index) => `Number p${index}`)}) Begin End;`,
    line: 'sundry run input',
  },
  PNG_LIMIT: { line: `sundry run -o out.png -e 'Circle(1000000) => {0, 0};'` },
  SCRIPT_SIZE_LIMIT: { line: 'sundry run /dev/zero' },
  TYPE_SIZE_LIMIT: {
    // Each type is twice as long as the one before.
    input: () =>
      `Type T0 = Number; ${Array.from({ length: 60 }, (_, n) => `Type T${n + 1} = Function(T${n} x, T${n} y);`).join('')} ${program('')}`,
    line: 'sundry run input',
  },
  VALUE_LIMIT: { line: `${hole('2G')} sundry run -e 'Output ReadText("input");'` },

  FIELD_WIDTH_LIMIT: { line: 'sundry time now -f %2000000000Y' },
  TIME_TEXT_LIMIT: { input: () => '1 '.repeat(MiB), line: 'sundry time convert < input' },
  ZONE_FILE_LIMIT: { line: `${hole('2G')} TZDIR=. sundry time now -z input` },
};
