/*
 * Usage: npm run test:nodes -- [VERSION…]
 *
 * Runs the demo, and the tests that touch Node's private or changing parts, on other Nodes than the floor.
 * The npm package `node` ships them.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { root } from './build/sources.js';
import { npmEnvironment } from './npm.js';

const TESTS = [
  'test/demo.test.ts',
  // V8's code cache, and stdout by its descriptor.
  'test/cli/launch.test.ts',
  'test/cli/output.test.ts',
  // `process.binding`, and what a child process inherits.
  'test/commands/run/signals.test.ts',
  'test/lib/process/program.test.ts',
  // A socket's `_handle`, and the HTTP server's half-close and upgrades.
  'test/lib/net',
  // TLS, HTTP/2 and zlib.
  'test/lib/fetch/transfer.test.ts',
  'test/commands/fetch/like-curl.test.ts',
  'test/commands/fetch/servers.test.ts',
  // Node's own zstd, and zlib's reading of several gzip members.
  'test/lib/archive/codecs.test.ts',
  'test/lib/archive/cuts.test.ts',
  'test/lib/archive/zip.test.ts',
  // OpenSSL's ciphers and key types, ICU's zones, and the native add-on.
  'test/lib/crypto/cipher.test.ts',
  'test/lib/crypto/keys.test.ts',
  'test/lib/time/zones.test.ts',
  'test/lib/curl/easy.test.ts',
];

const versions = process.argv.length > 2 ? process.argv.slice(2) : ['22', '24', 'latest'];
const base = mkdtempSync(join(tmpdir(), 'sundry-nodes-'));
process.on('exit', () => rmSync(base, { recursive: true, force: true }));

for (const version of versions) {
  const npm = (...args) =>
    execFileSync('npm', args, { cwd: base, env: npmEnvironment, encoding: 'utf8' }).trim();
  // `node` itself only installs this package from a script, which npm may be set to refuse.
  const exact = [JSON.parse(npm('view', `node@${version}`, 'version', '--json'))]
    .flat()
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .at(-1);
  const name = `node-${process.platform}-${process.arch}`;
  const folder = join(base, version);
  npm(
    'install',
    '--prefix',
    folder,
    '--ignore-scripts',
    '--prefer-offline',
    '--no-audit',
    `${name}@${exact}`,
  );
  const bin = join(folder, 'node_modules', name, 'bin');

  console.log(`\n# Node ${exact}`);
  const { status } = spawnSync(join(bin, 'node'), ['node_modules/vitest/vitest.mjs', 'run', ...TESTS], {
    cwd: root,
    env: { ...process.env, PATH: bin + delimiter + process.env.PATH },
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
  rmSync(folder, { recursive: true });
}
