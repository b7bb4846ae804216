import { expect, test } from 'vitest';
import { root, sundry } from '../support/process.js';
import { compareWithTool } from './support.js';

const raw = String.raw;
/** Python and Ruby have a `dotenv` too. */
const PATH = `${root}node_modules/.bin:${process.env.PATH}`;

/** Each signals the helper that started it, once that has had time to set up its handlers. */
const PROGRAMS = raw`
  idle='i=0; while [ $((i += 1)) -lt 600 ]; do sleep 0.05; done'
  echo "trap 'echo saved; exit 7' \$1; sleep 0.5; kill -\$1 \$PPID; $idle" > handles
  echo "trap 'go=1' HUP; sleep 0.5; kill -HUP \$PPID; until [ \$go ]; do sleep 0.05; done; sleep 0.2; echo on" > reloads
  echo 'kill -$1 $$' > dies
  echo '(until [ -e go ]; do sleep 0.05; done; touch alive) > /dev/null 2>&1 & exit 3' > leaves`;

const signalRows = (helper) => [
  { line: `sundry ${helper} sh handles TERM`, fails: true },
  { line: `sundry ${helper} sh handles INT`, fails: true },
  `sundry ${helper} sh reloads`,
  `for name in TERM INT KILL; do sundry ${helper} sh dies $name; echo $?; done`,
  `sundry ${helper} sh leaves; echo $?; touch go; for i in {1..400}; do [ -e alive ] || sleep 0.05; done`,
];

compareWithTool('signals and statuses', { setup: PROGRAMS, env: () => ({ PATH }) }, [
  ...signalRows('cross-env A=1'),
  ...signalRows('dotenv --'),
  ...signalRows('timeout --foreground 60').filter((row) => !String(row).includes('dies')),
]);

test.for(['USR1', 'USR2'])('timeout passes SIG%s to its program', async (name) => {
  const script = `trap 'echo heard; exit 7' ${name}; sleep 0.5; kill -${name} $PPID; while :; do sleep 0.05; done`;
  expect(await sundry(['timeout', '20', 'sh', '-c', script])).toMatchObject({
    status: 7,
    stdout: 'heard\n',
    stderr: '',
  });
});

compareWithTool(
  'dotenv',
  {
    setup: raw`
      printf '%s\n' 'A=base' 'B=p#ss' "C='\$A/\$NONE/\$LATER'" 'not a line' 'LATER="x\ny"' 'SET=file' > .env
      echo A=local > .env.local; printf 'A=test\nB=test\n' > .env.test; echo C=both > .env.test.local`,
    env: () => ({ SET: 'outside', PATH }),
  },
  [
    'sundry dotenv printenv A B C SET',
    'sundry dotenv -e none -e .env.test -e=.env -v A=typed -- printenv -0 A B C',
    'sundry dotenv -c test -- printenv A B C',
    'sundry dotenv -c -- printenv A B',
    'sundry dotenv -o -e .env -e .env.local --no-expand -- printenv A C SET',
    'sundry dotenv -p C; sundry dotenv -p NONE',
    { line: 'sundry dotenv -- no-such-program', fails: true },
    { line: 'sundry dotenv ls -l', refused: /not supported/ },
    { line: 'sundry dotenv -o printenv A', refused: /as the value of -o/ },
    { line: 'sundry dotenv echo 007', refused: /as a number/ },
  ],
);

/** The row has put a free port into `$PORT`. */
const SERVER = `
  const server = require('http').createServer(({ method, url }, response) =>
    response.writeHead(url === '/' + method ? 401 : url === '/' ? 200 : 404).end());
  server.listen(process.argv[2] ?? process.env.PORT, '127.0.0.1');
  for (const name of ['SIGINT', 'SIGTERM'])
    process.on(name, () => (require('fs').writeFileSync('stopped', ''), process.exit()));`;
const FREE_PORT = `node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => (console.log("" + s.address().port), s.close()))'`;
const serving = (line) =>
  `export PORT=$(${FREE_PORT}) OTHER=$(${FREE_PORT}); ${line} | sed "s/$PORT/PORT/g; s/$OTHER/OTHER/g"`;

compareWithTool(
  'start-server-and-test',
  {
    setup: `cat > server.cjs <<'END'\n${SERVER}\nEND
      echo '{"scripts": {"start": "exec node server.cjs", "test": "echo tested"}}' > package.json`,
    env: () => ({
      WAIT_ON_INTERVAL: '100',
      npm_config_update_notifier: 'false',
      npm_config_logs_max: '0',
      npm_config_cache: '../cache',
    }),
    peers: ['npm', 'ps'],
  },
  [
    serving('sundry start-test $PORT'),
    serving(
      `sundry start-server-and-test --expect 401 'node server.cjs' http-get://127.0.0.1:$PORT/GET "node server.cjs $OTHER" ":$OTHER/HEAD|tcp:127.0.0.1:$PORT" 'echo both'`,
    ),
    { line: serving(`sundry start-server-and-test 'node server.cjs' :$PORT 'exit 3'`), fails: true },
    { line: serving(`sundry start-server-and-test true $PORT 'touch ran'`), fails: true },
    { line: 'sundry start-server-and-test start test', refused: /expected/ },
  ],
);

/** Notes each start and the signal that ends it. */
const APP = raw`
  const note = (text) => require('fs').appendFileSync('log', text + '\n');
  for (const name of ['SIGUSR2', 'SIGHUP', 'SIGINT']) process.on(name, () => (note(name), process.exit()));
  note(['start', ...process.execArgv, ...process.argv.slice(2), process.env.MODE].join(' '));
  setTimeout(() => {}, 60000);`;

/**
 * Runs nodemon, and `steps` once the program has started. `save FILE` changes a file until the program starts
 * anew, since the real nodemon begins to watch a moment after it has started it.
 */
const watching = (line, steps) => raw`
  starts() { grep -c start log 2> /dev/null; }
  await() { for i in {1..600}; do [ "$(starts)" != $1 ] || return 0; sleep 0.05; done; return 1; }
  save() { local n=$(starts); sleep 1; echo >> $1; await $((n + 1)); }
  mkfifo ../in; exec 3<> ../in
  (sundry ${line} < ../in > /dev/null; echo "status $?") & await 1; ${steps}
  kill -INT $(pgrep -P $!); wait; cat log`;

compareWithTool(
  'nodemon',
  {
    setup: `mkdir -p lib/made node_modules/x .cache; cat > app.js <<'END'\n${APP}\nEND
      touch lib/{a.js,a.json,a.txt,made/b.js} node_modules/x/i.js .cache/c.js other.js
      echo '{"main": "app.js"}' > package.json
      echo '{"watch": ["lib"], "ext": "txt", "signal": "SIGHUP", "delay": "9ms", "env": {"MODE": "dev"}}' > settings.json`,
    peers: ['pgrep', 'ps'],
  },
  [
    watching(
      `nodemon --no-warnings app.js --port 1 -i lib/made 'a b'`,
      'for f in lib/a.txt lib/made/b.js node_modules/x/i.js .cache/c.js; do echo >> $f; done; save lib/a.json; echo rs >&3; await 3',
    ),
    watching('nodemon --config settings.json', 'echo >> other.js; echo >> lib/a.js; save lib/a.txt'),
    watching(
      `nodemon -w 'lib/**/*.js' -x 'exec node app.js' -- -w x`,
      'echo >> other.js; save lib/made/b.js',
    ),
    { line: `sundry nodemon -q --exitcrash -x 'echo ran; exit 3' < /dev/null | grep -x ran`, fails: true },
  ],
);
