// These tests run on Windows' own Node with node:test, against the installed package. See scripts/test-windows.js.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

assert.equal(process.platform, 'win32', 'run these tests with npm run test:windows');

/** The folder whose node_modules holds Sundry, so that a test may import 'sundry/…'. */
export const project = fileURLToPath(new URL('../..', import.meta.url));
export const installed = join(project, 'node_modules/sundry');
export const bin = join(installed, 'bin/run.js');

const wineDrives = process.env.SUNDRY_WINE_DRIVES;
/** Wine makes no symbolic links, ignores read-only files and case-only renames, and has no NTFS streams. */
export const underWine = wineDrives !== undefined;

function fill(dir, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  return dir;
}

/** Makes a folder holding `files` (path to content). It goes when the process ends, and has let go of it. */
export function tempDir(files = {}) {
  const dir = realpathSync.native(mkdtempSync(join(tmpdir(), 'sundry-test-')));
  process.setMaxListeners(0).on('exit', () => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  return fill(dir, files);
}

function claimWineDrive() {
  for (const letter of wineDrives) {
    try {
      mkdirSync(join(tmpdir(), `sundry-drive-${letter}`));
      return `${letter}:`;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
  }
  throw new Error('every spare drive is taken');
}

function substituteDrive() {
  const drive = [...'ZYXWVUTSRQPONM'].map((letter) => `${letter}:`).find((name) => !existsSync(`${name}\\`));
  execFileSync('subst', [drive, tempDir()]);
  process.on('exit', () => execFileSync('subst', [drive, '/d']));
  return drive;
}

/** A drive of the caller's own, such as `E:`, that is a temporary folder. Try guards only on one of these. */
export function tempDrive(files = {}) {
  const drive = underWine ? claimWineDrive() : substituteDrive();
  assert.deepEqual(readdirSync(`${drive}\\`), []);
  fill(`${drive}\\`, files);
  return drive;
}

/** Ours without the test runner's, with `sundry` on the path. Names in `extra` replace ours in any case. */
function environment(extra = {}) {
  const path = join(project, 'node_modules/.bin') + delimiter + process.env.PATH;
  const all = [...Object.entries(process.env), ['Path', path], ['TZ', 'UTC'], ...Object.entries(extra)];
  const byName = new Map(all.map((entry) => [entry[0].toUpperCase(), entry]));
  byName.delete('NODE_TEST_CONTEXT');
  return Object.fromEntries(byName.values());
}

/** Polls until `check` gives something truthy, and returns that. */
export async function until(check, what = 'a condition') {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
    const result = await check();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** Starts a program with its stdin open. `done` resolves to `{ status, stdout, stderr, bytes }`. */
export function start(program, args = [], { env, ...options } = {}) {
  const child = spawn(program, args, { timeout: 120_000, ...options, env: environment(env) });
  const chunks = { stdout: [], stderr: [] };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => chunks[name].push(chunk));
  child.stdin.on('error', () => {});
  const text = (name) => Buffer.concat(chunks[name]).toString();
  return {
    child,
    done: new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('close', (status) =>
        resolve({
          status,
          stdout: text('stdout'),
          stderr: text('stderr'),
          bytes: Buffer.concat(chunks.stdout),
        }),
      );
    }),
    waitFor: (pattern, name = 'stdout') => until(() => pattern.exec(text(name)), `${pattern} on ${name}`),
  };
}

export function run(program, args = [], { input, ...options } = {}) {
  const { child, done } = start(program, args, options);
  child.stdin.end(input);
  return done;
}

export const startSundry = (args, options) => start(process.execPath, [bin, ...args], options);
export const sundry = (args, options) => run(process.execPath, [bin, ...args], options);

/** Runs a line as npm does a script, through cmd.exe. */
export const cmd = (line, options) => run(line, [], { ...options, shell: true });

/** The stdout of a run that must succeed. */
export async function outputOf(running) {
  const { status, stdout, stderr } = await running;
  assert.equal(status, 0, stderr);
  return stdout;
}
