// Installs the committed project in every way that the README names, outside the checkout, and runs it.
// It needs the npm registry for the dependencies, so CI runs it and `npm test` does not.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './build/sources.js';
import { npmEnvironment } from './npm.js';

const base = mkdtempSync(join(tmpdir(), 'sundry-install-'));
process.on('exit', () => rmSync(base, { recursive: true, force: true }));

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env: npmEnvironment, encoding: 'utf8', stdio: 'pipe' }).trim();

function folder(name) {
  const dir = join(base, name);
  mkdirSync(dir);
  writeFileSync(join(dir, 'package.json'), '{}');
  return dir;
}

function checkCommand(cwd, ...command) {
  assert.equal(run(cwd, ...command, 'time', 'add', '2024-01-31', '1mo'), '2024-02-29');
  assert.match(run(cwd, ...command, 'hash', '--help'), /EXAMPLES/);
}

function checkLibrary(cwd) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const imports = Object.keys(exports)
    .filter((name) => exports[name].types)
    .map((name) => `import 'sundry${name.slice(1)}';`);
  run(cwd, process.execPath, '--input-type=module', '-e', imports.join(''));
}

const tarball = join(base, run(root, 'npm', 'pack', '--silent', '--pack-destination', base));
const sources = {
  tarball,
  git: `git+${pathToFileURL(root).href.replace(/\/$/, '')}#${run(root, 'git', 'rev-parse', 'HEAD')}`,
};

for (const [name, source] of Object.entries(sources)) {
  const local = folder(`${name}-local`);
  run(local, 'npm', 'install', source);
  checkCommand(local, join(local, 'node_modules/.bin/sundry'));
  checkLibrary(local);

  const global = folder(`${name}-global`);
  run(base, 'npm', 'install', '--global', '--install-links', '--prefix', global, source);
  checkCommand(base, join(global, 'bin/sundry'));

  checkCommand(base, 'npx', '--yes', '--package', source, 'sundry');
  console.log(`From ${name}: npm install, npm install --global and npx work.`);
}

const lean = folder('lean');
run(lean, 'npm', 'install', '--omit=optional', tarball);
const sundry = join(lean, 'node_modules/.bin/sundry');
checkCommand(lean, sundry);
checkLibrary(lean);
assert.throws(
  () => run(lean, sundry, 'serve', '--port', '0', '--sockopt', 'SO_KEEPALIVE=1'),
  /needs the optional package koffi/,
);
console.log('Without the optional packages, only their own features fail.');
