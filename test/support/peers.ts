import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root } from './process.js';

/** The full path of a program, also in the sbin folders that servers install into. */
export function findPeer(name) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin', '/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Skips the test with the reason, or fails it in CI, where `.ci/run` has installed everything. */
export function need(context, available, what) {
  if (available) return;
  if (process.env.CI) throw new Error(`${what} is missing: .ci/run must install it`);
  context.skip(`${what} is not installed`);
}

export function needPeers(context, ...names) {
  for (const name of names) need(context, findPeer(name), name);
}

/** A path among the public test files beside the checkout. Skips the test in a clone that lacks them. */
export function sharedPath(context, path) {
  const full = join(root, '../shared', path);
  if (!existsSync(full)) context.skip(`the public test files in ../shared/${path} are not beside this clone`);
  return full;
}
