// Builds each released commit, has it write every stored format, and opens the results with today's build.
// It also fails if the surface has grown since a release, and the version has not.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './build/sources.js';
import { npmEnvironment } from './npm.js';
import { prepare, releases } from './release/formats.js';
import { findUnversionedGrowth } from './release/surface.js';

const base = mkdtempSync(join(tmpdir(), 'sundry-release-'));
process.on('exit', () => rmSync(base, { recursive: true, force: true }));

function build(commit) {
  const folder = join(base, commit);
  mkdirSync(folder);
  execFileSync('bash', ['-o', 'pipefail', '-c', 'git archive "$0" | tar x -C "$1"', commit, folder], {
    cwd: root,
  });
  const options = { cwd: folder, env: npmEnvironment, stdio: ['ignore', 'ignore', 'inherit'] };
  execFileSync('npm', ['ci', '--ignore-scripts', '--prefer-offline', '--no-audit'], options);
  execFileSync('npm', ['run', 'build:quick'], options);
  return folder;
}

for (const [commit, formats] of releases) {
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: root }).status !== 0) {
    console.log(
      `Skipped: this clone lacks the released commit ${commit}. Fetch the whole history to check it.`,
    );
    continue;
  }
  const growth = findUnversionedGrowth(root, commit);
  console.log(`${growth ? 'FAILED' : 'ok    '} ${commit}: the version has grown if the surface has`);
  if (growth) {
    console.error(growth);
    process.exit(1);
  }
  const released = build(commit);
  const work = join(base, `${commit}-work`);
  mkdirSync(work);
  const bash = (script) =>
    spawnSync(
      'bash',
      ['-euo', 'pipefail', '-c', `old() { "$NODE" "$OLD" "$@"; }; new() { "$NODE" "$NEW" "$@"; }\n${script}`],
      {
        cwd: work,
        env: {
          ...process.env,
          NODE: process.execPath,
          OLD: join(released, 'bin/run.js'),
          NEW: join(root, 'bin/run.js'),
          RELEASED: released,
          TODAY: root,
          SECRET: 'a passphrase',
          no_proxy: '*',
        },
        encoding: 'utf8',
        timeout: 120_000,
      },
    );
  for (const [name, script] of Object.entries({ 'the inputs': prepare, ...formats })) {
    const { status, stdout, stderr } = bash(script);
    console.log(`${status === 0 ? 'ok    ' : 'FAILED'} ${commit}: ${name}`);
    if (status === 0) continue;
    console.error(stdout + stderr);
    process.exitCode = 1;
  }
}
