import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { BadFormatError, FileNotFoundError } from '../../errors/index.js';
import { readText } from '../../io/index.js';
import { checkFolder } from '../spawn.js';

export interface Package {
  folder: string;
  /** Of its package.json. */
  path: string;
  manifest: Readonly<Record<string, unknown>>;
  /** Each script's command by its name, in the file's order. */
  scripts: ReadonlyMap<string, string>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A folder and those above it, the nearest first. */
export function withAncestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...withAncestors(parent)];
}

async function readManifest(path: string): Promise<Record<string, unknown>> {
  const text = await readText(path);
  let manifest: unknown;
  try {
    manifest = JSON.parse(text);
  } catch (cause) {
    // Node's own message gives no line.
    (await import('../../json/internal.js')).checkJson(text, { label: `'${path}'`, strict: true });
    throw new BadFormatError(`'${path}' is not JSON`, { cause });
  }
  if (!isRecord(manifest)) throw new BadFormatError(`'${path}' does not hold an object`);
  return manifest;
}

/** Reads the package.json in `cwd`, or the nearest one above it. */
export async function findPackage(cwd = '.'): Promise<Package> {
  checkFolder(cwd);
  const start = resolve(cwd);
  const folder = withAncestors(start).find((candidate) => existsSync(join(candidate, 'package.json')));
  if (folder === undefined)
    throw new FileNotFoundError('', { reason: `there is no package.json in '${start}' or above it` });
  const path = join(folder, 'package.json');
  const manifest = await readManifest(path);
  const entries = Object.entries(isRecord(manifest.scripts) ? manifest.scripts : {});
  const scripts = new Map(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
  return { folder, path, manifest, scripts };
}

/**
 * The scripts of the nearest package.json, in its order.
 *
 * @example
 * await listTasks(); // [{ name: 'test', command: 'vitest run' }]
 */
export async function listTasks({ cwd }: { cwd?: string | undefined } = {}): Promise<
  { name: string; command: string }[]
> {
  return [...(await findPackage(cwd)).scripts].map(([name, command]) => ({ name, command }));
}
