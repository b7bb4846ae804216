import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { noise } from '../../support/http.js';
import { needPeers } from '../../support/peers.js';

const launcher = fileURLToPath(new URL('../../../bin/run.js', import.meta.url));
const passes = (line, input) => spawnSync('sh', ['-c', `${line} >/dev/null`], { input }).status === 0;

test.for([
  ['tar', 'tar t', 'SIGKILL'],
  ['tar', 'tar t', 'SIGTERM'],
  ['tar.zst', 'zstd -t', 'SIGINT'],
  ['zip', 'bsdtar t', 'SIGHUP'],
])('a %s whose reader is slow fails `%s` after %s', async ([format, check, signal], context) => {
  needPeers(context, check.split(' ')[0]);
  // Half of this tar is headers, in which GNU tar would not notice a cut.
  const cwd = tempDir();
  for (let index = 0; index < 1500; index++) writeFileSync(`${cwd}/${index}`, noise(512, index + 1));
  const child = spawn(process.execPath, [launcher, 'fs', 'pack', '.', '--format', format], {
    cwd,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  await once(child.stdout, 'readable');
  child.kill(signal);
  const chunks = [];
  child.once('exit', () => child.stdout.on('data', (chunk) => chunks.push(chunk)).resume());
  await once(child, 'close');
  expect(Buffer.concat(chunks).length).toBeGreaterThan(0);
  expect(passes(check, Buffer.concat(chunks))).toBe(false);
});
