/*
 * Usage: npm run test:windows -- [NAME…] [--only TEXT] [--node VERSION]
 *
 * Installs the packed product with the Windows builds of its optional packages, and runs test/windows against
 * it. NAME picks test/windows/NAME.test.js. On Windows that runs as it is, and on Debian under Wine.
 */
import { execSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from './build/sources.js';
import { npmEnvironment } from './npm.js';
import { startWine } from './windows/wine.js';

const SPARE_DRIVES = 'EFGHIJKLMNOP';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  // Node 24 does not start under Wine 8.
  options: { only: { type: 'string' }, node: { type: 'string', default: '20.20.2' } },
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

function install(folder) {
  const npm = (cwd, line) => execSync(`npm ${line}`, { cwd, env: npmEnvironment, encoding: 'utf8' }).trim();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const tarball = npm(root, `pack --silent --ignore-scripts --pack-destination "${folder}"`);
  npm(folder, `install --os=win32 --cpu=x64 --ignore-scripts --prefer-offline --no-audit ./${tarball}`);
  for (const path of ['test/windows', 'test/fixtures', 'scripts', 'src'])
    cpSync(join(root, path), join(folder, path), { recursive: true });
}

/** The shims that npm writes do nothing under Wine's cmd.exe, so each program gets one of a single line. */
function addShims(folder, nodeFolder) {
  const shim = (path, script) => writeFileSync(path, `@C:\\nodejs\\node.exe "%~dp0${script}" %*\r\n`);
  rmSync(join(folder, 'node_modules/.bin'), { recursive: true });
  mkdirSync(join(folder, 'node_modules/.bin'));
  shim(join(folder, 'node_modules/.bin/sundry.cmd'), String.raw`..\sundry\bin\run.js`);
  const npm = dirname(dirname(realpathSync(execSync('command -v npm', { encoding: 'utf8' }).trim())));
  cpSync(npm, join(nodeFolder, 'node_modules/npm'), { recursive: true });
  shim(join(nodeFolder, 'npm.cmd'), String.raw`node_modules\npm\bin\npm-cli.js`);
}

const all = readdirSync(`${root}test/windows`).filter((name) => name.endsWith('.test.js'));
const files = positionals.length > 0 ? positionals.map((name) => `${name}.test.js`) : all;
const args = [
  '--test',
  '--test-reporter=spec',
  '--test-concurrency=2',
  ...(values.only ? [`--test-name-pattern=${values.only}`] : []),
  ...files.map((name) => `test/windows/${name}`),
];

if (process.platform === 'win32') {
  const folder = mkdtempSync(join(tmpdir(), 'sundry-windows-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  install(folder);
  process.exitCode = spawnSync(process.execPath, args, { cwd: folder, stdio: 'inherit' }).status ?? 1;
} else {
  const { driveC, runNode } = startWine(values.node, SPARE_DRIVES);
  const folder = join(driveC, 'project');
  install(folder);
  addShims(folder, join(driveC, 'nodejs'));
  process.exitCode = await runNode(args, { cwd: folder, extraEnv: { SUNDRY_WINE_DRIVES: SPARE_DRIVES } });
}
