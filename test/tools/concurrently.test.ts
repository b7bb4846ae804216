import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../support/files.js';
import { needPeers } from '../support/peers.js';
import { bin, root, start, startOnTerminal } from '../support/process.js';
import { compareWithTool } from './support.js';

const scripts = { 'w:a': 'echo a', 'w:b:deep': 'echo b', 'w:fix': 'echo fix' };
/** Two commands, of which the first fails when the second is ready to be stopped. */
const PAIR = `'until [ -e up ]; do sleep 0.01; done; exit 3' 'touch up; exec sleep 60'`;

compareWithTool(
  'concurrently',
  {
    setup: `echo '${JSON.stringify({ scripts })}' > package.json; mkdir sub`,
    env: () => ({ npm_config_loglevel: 'silent', npm_config_logs_max: '0', npm_config_cache: '../cache' }),
    peers: ['npm'],
  },
  [
    `cd sub; sundry concurrently -g -n one 'echo a; touch made' '"printf b >&2"' 'echo $npm_package_json'`,
    `sundry concurrently -g --pad-prefix 'npm:w:*(!fix)'`,
    { line: `sundry concurrently -m 1 --hide 1 'exit 3' 'echo hidden' 'echo last'`, fails: true },
    { line: `sundry concurrently --kill-others-on-fail --ks SIGHUP ${PAIR}`, fails: true },
    `sundry concurrently -k -s '!command-0' 'exit 3'`,
    `sundry concurrently -k -s first ${PAIR.replace('exit 3', 'exit 0')}`,
    `sundry concurrently -m 1 -s command-b -n 'a|b' --name-separator '|' false true`,
    `sundry concurrently -r -m 1 -s last false 'echo raw' --teardown 'echo down'`,
    `sundry concurrently -p '{index}<{command}>' -l 7 -P "printf '[%s]' {2} {*} \\{1}" -- a b | sed 's/ exited.*//; /printf/d'`,
    {
      line: `sundry concurrently -p none --restart-tries 2 'echo try; false' --teardown 'exit 4'`,
      fails: true,
    },
    `echo b:typed | sundry concurrently -gi -n a,b true 'head -n 1'`,
    { line: 'sundry concurrently --timings true', refused: /--label/ },
    { line: 'sundry concurrently -p time -t EEEE true', refused: /time format/ },
  ],
);

const SIDES = [[join(root, 'node_modules/.bin/concurrently')], [bin, 'concurrently']];
const SERVER = `process.on('SIGHUP', () => console.log('reloaded')); console.log('up'); setTimeout(() => {}, 60_000);`;

test.for([
  [['SIGINT'], 0],
  [['SIGHUP', 'SIGTERM'], 1],
])('%j is treated as by the real one', async ([signals, status]) => {
  const cwd = tempDir({ 'server.js': SERVER });
  const [real, ours] = await Promise.all(
    SIDES.map(async (words) => {
      const { child, waitFor, done } = start(process.execPath, [...words, 'exec node server.js'], { cwd });
      await waitFor(/up/);
      for (const signal of signals) if (child.kill(signal) && signal === 'SIGHUP') await waitFor(/reloaded/);
      return done;
    }),
  );
  expect([ours.status, ours.stdout]).toEqual([status, real.stdout]);
  expect(real.status).toBe(status);
});

test('on a terminal, prefixes get their colours and commands may use colour', async (context) => {
  needPeers(context, 'script');
  const { stdout } = await startOnTerminal(`sundry concurrently -c red.bold 'echo $FORCE_COLOR'`).done;
  expect(stdout).toContain('\x1b[31m\x1b[1m[0]\x1b[22m\x1b[39m 1\r\n');
});
