import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSmallFiles } from '../inputs.js';
import { observe } from '../measure.js';

/** Runs `command` beside a server on `$port`, whose memory then counts too. */
const withServer = (server, command) => `rm -f port; sundry ${server} --port 0 --json > port 2> /dev/null &
  until [ -s port ]; do sleep 0.01; done; port=$(grep -o '[0-9]*}' port | tr -d '}')
  ${command}; kill $!; wait $! || true`;

/** Each prints the number of bytes, lines or files that came through. */
const streams = {
  '`hash`': `sundry hash zeros --quiet --expect "$(cat digest)" && stat -c %s zeros`,
  '`encrypt \\| decrypt`': 'sundry encrypt -i key zeros | sundry decrypt -i key | wc -c',
  '`fs pack -z \\| fs unpack --list`': `sundry fs pack -z zeros | sundry fs unpack -tv | awk '{ print $2 }'`,
  '`fs compress \\| fs decompress`, zstd':
    'sundry fs compress --format zstd < zeros | sundry fs decompress | wc -c',
  '`fs pack \\| fs unpack -O`, tar.zst':
    'sundry fs pack --format tar.zst zeros | sundry fs unpack -O | wc -c',
  '`fs pack`, then `fs unpack -O`, zip': 'sundry fs pack zeros -o a.zip && sundry fs unpack -O a.zip | wc -c',
  '`hash -a blake3`': 'test "$(sundry hash -a blake3 zeros)" = "$(cat blake3)" && stat -c %s zeros',
  '`sign`, then `verify`':
    'sundry sign zeros -i signer -o zeros.sig && sundry verify zeros --signer signer.pub >&2 && stat -c %s zeros',
  '`fs cat --encode \\| --decode`':
    'sundry fs cat --encode base64 zeros | sundry fs cat --decode base64 | wc -c',
  '`task --label`': `sundry task -qlp lines | wc -l | awk '{ printf "%.0f", $1 * 64 }'`,
  "A script's `Pipeline`": `sundry run -e 'SaveOutput(Pipeline([["cat", "zeros"], ["cat"]]), "/dev/stdout");' | wc -c`,
  '`fetch` from `serve http`': withServer('serve http', 'sundry fetch 127.0.0.1:$port/zeros | wc -c'),
  '`connect` to `serve`': withServer('serve', 'sundry connect 127.0.0.1 $port < zeros | wc -c'),
};

const logs = {
  '`time convert`': 'sundry time convert -z America/New_York < times | wc -l',
  '`time convert --in-text`': 'sundry time convert --in-text -z America/New_York < times | wc -l',
  '`time merge`': 'sundry time merge times.0 times.1 | wc -l',
  "A script's `OutputLines`": `sundry run -e 'Number n; Over OutputLines(Spawn(["cat", "times"])) As line Do n := n + 1; EndOver; Output n;'`,
  "A script's `CsvRows`": `sundry run -e 'Stream Of Text[] rows = CsvRows("times"); Number n; Over rows As row Do n := n + 1; EndOver; Output n;'`,
};

const trees = {
  '`hash -r`': 'sundry hash -r tree | wc -l',
  '`fs find`': 'sundry fs find tree --type f | wc -l',
  '`fs pack -z`': "sundry fs pack -z tree | tar tz | grep -c 'txt$'",
  '`fs cp -r`': 'sundry fs cp -r tree copy && find copy -type f | wc -l',
  '`fs rm -r`': 'find copy -type f | wc -l && sundry fs rm -r copy && test ! -e copy',
};

/** Each job once at its usual size and once at ten times that, with no peer. */
export default function* growth(context) {
  const { dir, sh, scale } = context;
  sh(`age-keygen -o key 2> /dev/null; ssh-keygen -q -t ed25519 -N '' -f signer`);
  const lines = `yes ${'x'.repeat(63)} | head -c $(stat -c %s zeros)`;
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ scripts: { lines } }));
  const kinds = [
    [
      streams,
      2 ** 30,
      '1 GiB',
      (n) =>
        sh(
          `truncate -s ${n} zeros; openssl dgst -sha256 -r zeros | cut -c1-64 > digest; b3sum zeros > blake3`,
        ),
    ],
    [
      logs,
      1_000_000,
      '1,000,000 lines',
      (n) =>
        sh(`seq -f @%.0f 1 60 ${n * 60} | date -uf - +%FT%TZ > times; split -n r/2 -d -a 1 times times.`),
    ],
    [trees, 50_000, '50,000 files', (n) => writeSmallFiles(join(dir, 'tree'), n)],
  ];
  for (const [jobs, usual, size, makeInput] of kinds) {
    const [small, large] = [1, 10].map((times) => {
      const count = Math.round(usual * scale) * times;
      makeInput(count);
      return Object.entries(jobs).map(([name, command]) => {
        const { answer, seconds, memory } = observe({ answer: 'cat' }, command, context);
        if (answer !== String(count))
          throw new Error(`${name}: our answer was '${answer}' and not '${count}'`);
        return `${seconds.toFixed(1)} s, ${memory.toFixed(0)} MB`;
      });
    });
    const label = scale === 1 ? size : `${scale} × ${size}`;
    for (const [index, name] of Object.keys(jobs).entries())
      yield { name: `${name}, ${label}`, figure: `${small[index]}; ten times that: ${large[index]}` };
  }
}
