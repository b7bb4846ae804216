import { compareWithTool } from './support.js';

compareWithTool('timeout', {}, [
  'echo in | sundry timeout 1m cat -n',
  { line: 'sundry timeout 0 sh -c "exit 3"', fails: true },
  { line: 'sundry timeout .05s sleep 60', fails: true },
  { line: 'sundry timeout --preserve-status -s INT 0.05 sleep 60', fails: true },
  { line: 'sundry timeout --signal=KILL 0.05 sleep 60; exit $?', fails: true },
  { line: `sundry timeout -k 0.05 0.5 sh -c 'trap "" TERM; sleep 60'; exit $?`, fails: true },
  { line: 'sundry timeout --foreground 5 no-such-program', fails: true },
  { line: 'sundry timeout soon true', refused: /not a time/ },
]);

const setup = String.raw`printf 'one\n\ntwo' > a; printf '\377\0\r\n' > '[b]'; seq 100 > n; mkdir dir`;

compareWithTool('cat', { setup }, [
  'echo in | sundry cat a - "[b]" /dev/null > out',
  'sundry cat -n a a n',
  { line: 'sundry cat a missing dir n', fails: true },
  { line: 'sundry cat a >> a', fails: true },
  { line: 'sundry cat -A a', refused: /-A/ },
]);

compareWithTool('base64', { setup }, [
  'sundry base64 n',
  'printf user:secret | sundry base64 -w0',
  'sundry base64 --wrap=4 "[b]"; sundry base64 < /dev/null',
  '(base64 a; base64 n) | sundry base64 --decode > out',
  String.raw`printf '"aGk=" \r\n' | sundry base64 -di`,
  { line: 'echo aGVsbG8*aGk= | sundry base64 -d', fails: true },
  { line: 'echo aGVsb | sundry base64 -d', fails: true },
]);

/** Shows what was made under a name that both sides share. */
const made = (line) =>
  `export TMPDIR=$PWD/tmp; p=$(${line}) && mv "$p" made && sed -E 's/[[:alnum:]]{6,}([.][a-z]+)?$/R\\1/' <<< "$p"`;

compareWithTool('mktemp', { setup: 'mkdir tmp dir' }, [
  made('sundry mktemp'),
  made('sundry mktemp -d -t build.XXXXXX'),
  made('sundry mktemp dir/a.XXXXXXXX.json'),
  made('sundry mktemp -dp dir --suffix=.d'),
  made('sundry mktemp --tmpdir x-XXXXXX'),
  'sundry mktemp -u XXXX | wc -c',
  { line: 'sundry mktemp -d -t build', fails: true },
  { line: 'sundry mktemp -q none/XXXXXX', fails: true },
]);

compareWithTool(
  'realpath',
  { setup: 'mkdir -p a/b; touch a/f; ln -s a/b deep; ln -s ../none a/dangling; ln -s loop loop' },
  [
    'sundry realpath . deep deep/.. deep/new new/ a/dangling a//f "*" /',
    { line: 'sundry realpath none/x a/f/ a/f/.. loop "" a', fails: true },
    { line: 'sundry realpath -e a/f a/dangling new', fails: true },
    'sundry realpath -m none/../deep/x/./y a/f/x a/dangling/z loop/x',
    'sundry realpath -sz deep/../x deep none/x',
    'sundry realpath --relative-to=deep a/f a/b .',
    'sundry realpath --relative-base a deep . a',
  ],
);
