import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { posix } from 'node:path';

/** A repeatable source of choices. */
export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const below = (count) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % count;
  };
  const pick = (items) => items[below(items.length)];
  return {
    below,
    pick,
    oneIn: (count) => below(count) === 0,
    /** Up to `most` of the items, each split into its words. */
    some: (items, most) => Array.from({ length: below(most + 1) }, () => pick(items).split(' ')).flat(),
  };
}

export const NAMES = ['a', 'b', 'c', 'd.txt', 'e f', '.h', 'G'];
const OLD_TIME = 1e9;

/** A small tree, as a list. No link leads out of it. */
export function randomTree({ below, pick, oneIn }) {
  const entries = [];
  const pathsOf = (kind) => entries.filter((entry) => entry.kind === kind).map(({ path }) => path);
  for (let tries = 0; tries < 16; tries++) {
    const folder = oneIn(2) ? '.' : pick(['.', ...pathsOf('folder')]);
    const path = posix.join(folder, pick(NAMES));
    if (entries.some((entry) => entry.path === path)) continue;
    const entry = { path, time: OLD_TIME + 1000 * below(4) };
    const kind = entries.length < 2 ? 3 * entries.length : below(11);
    if (kind < 3)
      entries.push({ ...entry, kind: 'folder', mode: pick([0o755, 0o755, 0o700, 0o775, 0o2755]) });
    else if (kind < 7)
      entries.push({
        ...entry,
        kind: 'file',
        mode: pick([0o644, 0o644, 0o755, 0o600, 0o444]),
        size: pick([0, 1, 40, 2000]),
      });
    else if (kind === 7 && pathsOf('file').length > 0)
      entries.push({ path, kind: 'hard', target: pick(pathsOf('file')) });
    else {
      const target = oneIn(3) ? pick(NAMES) : posix.relative(folder, pick(entries).path) || '.';
      entries.push({ ...entry, kind: 'link', target });
    }
  }
  return entries;
}

export function writeTree(root, entries) {
  fs.mkdirSync(root, { recursive: true });
  for (const { path, kind, target, size, mode } of entries) {
    const whole = `${root}/${path}`;
    if (kind === 'folder') fs.mkdirSync(whole);
    else if (kind === 'file') fs.writeFileSync(whole, Buffer.alloc(size, `${path}\n`));
    else if (kind === 'hard') fs.linkSync(`${root}/${target}`, whole);
    else fs.symlinkSync(target, whole);
    if (mode) fs.chmodSync(whole, mode);
  }
  for (const { path, time } of entries) if (time) fs.lutimesSync(`${root}/${path}`, time, time);
}

/** Each entry below a folder, with all that a line could have changed about it. */
export function readTree(root, prefix = '') {
  return fs
    .readdirSync(root)
    .sort()
    .flatMap((name) => {
      const path = `${root}/${name}`;
      const stats = fs.lstatSync(path);
      const facts = [prefix + name, stats.mode.toString(8)];
      if (stats.isSymbolicLink()) return [[...facts, `-> ${fs.readlinkSync(path)}`].join(' ')];
      fs.chmodSync(path, stats.mode | 0o700);
      if (stats.isDirectory()) return [facts.join(' '), ...readTree(path, `${prefix}${name}/`)];
      const content = createHash('md5').update(fs.readFileSync(path)).digest('hex').slice(0, 8);
      const time = stats.mtimeMs / 1000 < 1.5 * OLD_TIME ? stats.mtimeMs / 1000 : 'now';
      return [[...facts, `links=${stats.nlink}`, content, time].join(' ')];
    });
}
