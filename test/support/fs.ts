import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  linkSync,
  lutimesSync,
  mkdirSync,
  mkdtempSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { onTestFinished } from 'vitest';
import { tempDir } from './files.js';
import { need, needPeers } from './peers.js';
import { bin, root, run, sundry } from './process.js';

/** The start-up cache stays where it is, although the home folder moves. */
const cache = process.env.XDG_CACHE_HOME ?? `${homedir()}/.cache`;

export const WITHOUT_KOFFI = { NODE_OPTIONS: `--require ${root}test/support/without-koffi.cjs` };
export const isRoot = process.getuid() === 0;
/** The name whose bytes are 78 F6 6C 78, in the library and in bash. */
export const ODD = 'x\udcf6lx';
export const ODD_IN_BASH = String.raw`$'x\xf6lx'`;

/** Runs bash with no `sundry`, and gives its output with one character for each byte. */
export function bash(script, cwd) {
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  return execFileSync('bash', ['-o', 'pipefail', '-ec', script], { cwd, env, encoding: 'latin1' });
}

/** A temporary folder that `script` has filled, with tools that work in it. HOME is its `users/me`. */
export function workspace(script = '') {
  const dir = tempDir();
  bash(`umask 022; ${script}`, dir);
  const options = { cwd: dir, env: { HOME: `${dir}/users/me`, XDG_CACHE_HOME: cache } };
  return {
    dir,
    options,
    sh: (command) => bash(command, dir),
    fs: (...args) => sundry(['fs', ...args], options),
    /** Like `fs`, with permissions in force even when the tests run as root. */
    fsAsUser(context, ...args) {
      if (!isRoot) return sundry(['fs', ...args], options);
      needPeers(context, 'setpriv');
      return run(
        'setpriv',
        ['--bounding-set=-all', '--inh-caps=-all', process.execPath, bin, 'fs', ...args],
        options,
      );
    },
    /** Every path below a folder, with a slash after each folder. */
    list: (folder = '.') =>
      bash(`cd '${folder}'; find . -mindepth 1 -type d -printf '%P/\\n' -o -printf '%P\\n' | sort`, dir)
        .split('\n')
        .slice(0, -1),
  };
}

/** A {@link workspace} that is the working folder for this test. */
export function enterWorkspace(script) {
  const space = workspace(script);
  const [folder, mask] = [process.cwd(), process.umask(0o22)];
  process.chdir(space.dir);
  onTestFinished(() => {
    process.chdir(folder);
    process.umask(mask);
  });
  return space;
}

/** A temporary folder on another file system than `tempDir`'s. */
export function otherDevice(context) {
  const other = statSync('/dev/shm', { throwIfNoEntry: false });
  need(context, other && other.dev !== statSync(tmpdir()).dev, 'a second file system at /dev/shm');
  const dir = mkdtempSync('/dev/shm/sundry-test-');
  onTestFinished(() => void bash(`chmod -R u+rwx '${dir}'; rm -rf '${dir}'`));
  return dir;
}

/** All that `cp -a` keeps of a tree, with times to the microsecond. Without `times`, what `cp -r` keeps. */
export function snapshot(folder, { times = true } = {}) {
  const format = `%p %y %m %U:%G %n %l${times ? ' %T@' : ''}\\0`;
  const listing = bash(`find . -printf '${format}' | sort -z`, folder).replace(/(\.\d{6})\d+\0/g, '$1\0');
  return (listing + bash('find . -type f -print0 | sort -z | xargs -0r cksum', folder)).split('\0');
}

const NAMES = [
  'a',
  'a.b',
  'a-b',
  'a b',
  'a0',
  'B',
  '.h',
  '-n',
  '*',
  '[a]',
  'é',
  '\ufffd',
  '😀',
  'n\nl',
  'lib',
]
  .map((name) => Buffer.from(name))
  .concat([Buffer.of(0x78, 0xf6, 0x6c, 0x78), Buffer.of(0x61, 0xc3), Buffer.of(0xff)]);

/** Makes a repeatable tree of awkward names, modes and times, with links of every kind. */
export function writeRandomTree(root, seed, count = 150) {
  let state = seed * 7919;
  const random = (below) => (state = (state * 48271) % 2147483647) % below;
  const pick = (items) => items[random(items.length)];
  const [folders, files, all] = [[Buffer.from(root)], [], new Map()];
  mkdirSync(root);
  while (all.size < count) {
    const path = Buffer.concat([pick(folders), Buffer.from('/'), pick(NAMES)]);
    if (all.has(path.toString('latin1'))) continue;
    all.set(path.toString('latin1'), path);
    const kind = random(10);
    if (kind < 3 || all.size === 1) {
      mkdirSync(path);
      chmodSync(path, pick([0o755, 0o700, 0o1777, 0o750]));
      folders.push(path);
    } else if (kind === 3) {
      symlinkSync(pick([...NAMES, '..', '/nowhere']), path);
    } else if (kind === 4 && files.length > 0) {
      linkSync(pick(files), path);
    } else {
      writeFileSync(
        path,
        Buffer.alloc(pick([0, 1, 100, 1024, 5000, random(20) ? 7 : 1_500_000]), String(state)),
      );
      chmodSync(path, pick([0o644, 0o755, 0o400, 0o666, 0o4755]));
      files.push(path);
    }
  }
  for (const path of all.values()) lutimesSync(path, 1e9, 1e9 + random(1e9) / 1.7);
}

/** Enough files for the work to spread over threads. */
export function writeManyFiles(root, count = 4000) {
  for (let index = 0; index < count; index++) {
    const folder = `${root}/d${Math.floor(index / 200)}`;
    if (index % 200 === 0) mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/f${index}`, `file ${index}`);
  }
}
