// A temporary folder outside the checkout, and the running of programs in it.
import { spawnSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { npmEnvironment } from '../npm.js';

const TIME_LIMIT = 10 * 60_000;
const NETWORK_TRIES = 3;

/** Under `npm run` these name npm and Node, and a manager that left them as they are would pass for npm. */
const RUNNER_VARIABLES = /^(npm_config_user_agent|npm_(node_)?execpath|NODE)$/;
const inherited = Object.fromEntries(
  Object.entries(npmEnvironment).filter(([name]) => !RUNNER_VARIABLES.test(name)),
);

export const base = realpathSync(mkdtempSync(join(tmpdir(), 'sundry-install-')));
process.on('exit', () => rmSync(base, { recursive: true, force: true, maxRetries: 3 }));

/** Makes a folder with these files in it. */
export function folder(name, files = { 'package.json': '{}' }) {
  const dir = join(base, name);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  return dir;
}

/** A step that fails may leave a server running. */
function endGroup(leader) {
  try {
    process.kill(-leader, 'SIGKILL');
  } catch {
    // Nothing was left.
  }
}

/** Returns stdout, or throws with all that was printed. It prints to files, which a stray child cannot hold open. */
export function run(cwd, [program, ...args], env = {}) {
  const logs = ['stdout', 'stderr'].map((name) => join(base, name));
  const descriptors = logs.map((path) => openSync(path, 'w'));
  const { pid, status, signal, error } = spawnSync(program, args, {
    cwd,
    env: { ...inherited, ...env },
    stdio: ['ignore', ...descriptors],
    timeout: TIME_LIMIT,
    detached: true,
  });
  if (pid) endGroup(pid);
  descriptors.forEach((descriptor) => closeSync(descriptor));
  const [stdout, stderr] = logs.map((path) => readFileSync(path, 'utf8'));
  if (status === 0) return stdout.trim();
  throw new Error(
    `${[program, ...args].join(' ')}: ${error?.message ?? signal ?? `status ${status}`}\n${stdout}${stderr}`,
  );
}

/** For what needs the registry, whose passing troubles are not the product's. */
export function runOnline(...details) {
  for (let tries = 1; ; tries++) {
    try {
      return run(...details);
    } catch (error) {
      if (tries === NETWORK_TRIES) throw error;
      console.log(`Trying again: ${error.message.split('\n')[0]}`);
    }
  }
}
