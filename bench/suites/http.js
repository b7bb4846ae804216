import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { freePort } from '../../scripts/free-port.js';
import { median } from '../measure.js';

const SECONDS = 4;
const ROUNDS = 3;
const TARGET = 2;
const SIRV = fileURLToPath(new URL('../../node_modules/.bin/sirv', import.meta.url));

function nginx(dir, port) {
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${dir};`,
  );
  const config = `daemon off; master_process off; pid ${dir}/nginx.pid; events {}
    http { access_log off; keepalive_requests 1000000; ${folders.join(' ')}
      server { listen 127.0.0.1:${port}; root ${dir}/site; } }`;
  writeFileSync(join(dir, 'nginx.conf'), config);
  return ['nginx', '-e', 'stderr', '-c', join(dir, 'nginx.conf')];
}

/** Requests a second for one small file. The servers take turns, so that a drift in speed falls on all. */
export default async function* http({ dir, env, sh }) {
  sh('mkdir site; head -c 3750 /dev/urandom | base64 -w0 > site/page.html');
  const commands = {
    '`serve http`': (port) => ['sundry', 'serve', 'http', 'site', '--port', port],
    '`sirv --dev`': (port) => [SIRV, 'site', '--dev', '--quiet', '--host', '127.0.0.1', '--port', port],
    nginx: (port) => nginx(dir, port),
  };
  const servers = [];
  try {
    for (const [name, command] of Object.entries(commands)) {
      const port = await freePort();
      const [program, ...args] = command(port).map(String);
      const url = `http://127.0.0.1:${port}/page.html`;
      servers.push({ name, url, rates: [], child: spawn(program, args, { cwd: dir, env, stdio: 'ignore' }) });
      sh(`sundry wait ${url}; curl -sf ${url} | cmp - site/page.html; wrk -t1 -c32 -d1s ${url}`);
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (const { name, url, rates } of servers) {
        const report = sh(`wrk -t1 -c32 -d${SECONDS}s ${url}`);
        if (/Non-2xx|Socket errors/.test(report)) throw new Error(`${name} failed requests:\n${report}`);
        rates.push(Number(/Requests\/sec:\s*([\d.]+)/.exec(report)[1]));
      }
    }
    const rates = servers.map((server) => median(server.rates));
    for (const [index, { name }] of servers.entries())
      yield {
        name: `${name}, requests a second for 5 kB`,
        figure: Math.round(rates[index]).toLocaleString('en-US'),
      };
    const ratio = rates[0] / rates[1];
    const figure = `${ratio.toFixed(2)}, target at least ${TARGET}${ratio < TARGET ? ' (missed)' : ''}`;
    yield { name: 'Requests a second, `serve http` ÷ `sirv --dev`', figure };
  } finally {
    for (const { child } of servers) child.kill();
  }
}
