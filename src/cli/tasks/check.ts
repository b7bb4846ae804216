import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { SundryError } from '../../lib/errors/index.js';
import { environment, escapeControls, withSlashes } from '../../lib/io/index.js';
import type { TaskRequest } from '../../lib/process/index.js';
import {
  locatePackage,
  planTasks,
  readPackage,
  textEntries,
  withAncestors,
} from '../../lib/process/internal.js';
import type { BaseCommand } from '../base-command.js';
import type { TaskFlags } from './flags.js';
import { type Finding, NeedFinder } from './needs.js';

class NotPortableError extends SundryError {
  override name = 'NotPortableError';
  override readonly code: string = 'ERR_NOT_PORTABLE';
}

function describe({ package: path, script, file, line, program, reason }: Finding, home: string): string {
  const folder = path === undefined ? '' : withSlashes(relative(home, dirname(path)));
  const place = [folder, script, file && `(${file}:${line})`].filter(Boolean).join(' ');
  return `${place}: ${program === undefined ? reason : `needs ${program}${reason ? ` (${reason})` : ''}`}`;
}

/** Until then, the project's own programs cannot be told from the system's. */
async function lacksInstall(home: string): Promise<boolean> {
  if (withAncestors(home).some((folder) => existsSync(join(folder, 'node_modules')))) return false;
  const manifest = (await readPackage(home).catch(() => undefined))?.manifest;
  return [manifest?.dependencies, manifest?.devDependencies].flatMap(textEntries).length > 0;
}

/** Prints what the scripts, or all of them, would need from the system in Sundry's shell. If anything, it fails. */
export async function printNeeds(
  command: BaseCommand,
  requests: readonly TaskRequest[],
  flags: TaskFlags,
): Promise<void> {
  const { cwd, recursive, filter, with: services } = flags;
  const ifPresent = flags['if-present'] || requests.length === 0;
  const options = { cwd, recursive, filter, services, ifPresent, portable: true };
  const plan = await planTasks(requests.length > 0 ? requests : ['{**,.*}'], options, environment());
  const finder = new NeedFinder();
  for (const { scripts } of [...plan.services, ...plan.tasks])
    for (const script of scripts) await finder.addScript(script);

  const { findings, doubts } = finder;
  const home = locatePackage(cwd) ?? resolve(cwd ?? '.');
  for (const doubt of doubts) await command.stderr.warn(`could not check all of ${describe(doubt, home)}`);
  for (const finding of findings)
    await command.stdout.record(finding, escapeControls(describe(finding, home)));
  if (findings.length === 0) return;
  const count = new Set(findings.map((finding) => `${finding.package} ${finding.script}`)).size;
  const hint = (await lacksInstall(home))
    ? 'the dependencies are not installed, so their programs are listed too'
    : undefined;
  await command.fail(
    new NotPortableError(
      `${count} ${count === 1 ? 'script needs' : 'scripts need'} more than Node and Sundry`,
      { hint },
    ),
  );
}
