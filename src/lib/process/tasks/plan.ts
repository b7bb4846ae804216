import { resolve } from 'node:path';
import { getVariable, mergeVariables, type Variables } from '../environment.js';
import { checkFolder } from '../spawn.js';
import { findPackage, locatePackage, type Package } from './package.js';
import { argumentsUnder, findPinnedRunner, NPM, runnerOf } from './runner.js';
import { bareScript, type Origin, PackageScripts, type Script } from './scripts.js';
import { matchNames, parseRequest, type Request, unknownTaskError } from './select.js';
import type { RunTasksOptions, TaskCommand, TaskInfo, TaskRequest } from './types.js';
import { PORTABLE_VARIABLE } from './variables.js';
import { chooseWorkspaces, type Place } from './workspaces/choose.js';
import { rootOfPackage } from './workspaces/root.js';

/** A script with its pre and post scripts, or a command. */
export interface Task extends TaskInfo {
  main: Script;
  /** In the order they run, with `main` among them. */
  scripts: Script[];
  /** The workspace that it runs in, and all that this depends on. */
  place?: Place | undefined;
}

export interface Plan {
  services: Task[];
  tasks: Task[];
}

/** A package to look for scripts in. */
interface Source {
  scripts: PackageScripts;
  place?: Place;
}

async function findOrigin(options: RunTasksOptions, env: Variables): Promise<Origin> {
  checkFolder(options.cwd ?? '.');
  const cwd = resolve(options.cwd ?? '.');
  const { portable = Boolean(getVariable(mergeVariables(env, options.env), PORTABLE_VARIABLE)) } = options;
  // A clone's scripts are written for its own package manager, which need not be installed.
  const isOnItsOwn = options.portable && !getVariable(env, 'npm_config_user_agent');
  const runner = options.runner ?? (isOnItsOwn ? await findPinnedRunner(cwd) : undefined) ?? runnerOf(env);
  return {
    cwd,
    // Each script gets a copy, and the process's own variables are slow to read.
    env: mergeVariables(env),
    npmrcFiles: new Map(),
    changes: options.env,
    runner,
    portable,
    emulatesAsRunner: options.helper?.followsRunner,
  };
}

async function openPackage(pkg: Package, origin: Origin): Promise<PackageScripts> {
  return PackageScripts.open(pkg, await rootOfPackage(pkg, origin.runner), origin);
}

function describePlace(place: Place | undefined): Pick<Task, 'place' | 'workspace'> {
  return place ? { place, workspace: place.workspace.name } : {};
}

function planCommand(
  request: TaskCommand,
  source: Source | undefined,
  origin: Origin,
  args: readonly string[],
): Task {
  const { command, name = command } = request;
  const cwd = source?.place?.workspace.pkg.folder ?? origin.cwd;
  const main = source?.scripts.command(name, command, args, cwd) ?? bareScript(name, command, args, origin);
  return { name, args, main, scripts: [main], ...describePlace(source?.place) };
}

/**
 * The tasks for each request in turn, and for each in every source that has it. As in npm-run-all, a script that
 * an earlier, different pattern has chosen is not run again.
 */
function planRequests(
  requests: readonly TaskRequest[],
  sources: readonly Source[],
  origin: Origin,
  { args: shared = [], ifPresent, helper, takesNoPatterns }: RunTasksOptions,
): Task[] {
  const packages = sources.map(({ scripts }) => scripts.pkg);
  const chosenBy = new Map<string, string>();
  const unknown: Request[] = [];
  const tasks = requests.flatMap((text) => {
    if (typeof text !== 'string') return sources.map((source) => planCommand(text, source, origin, shared));
    const request = parseRequest(text, takesNoPatterns || packages.some(({ scripts }) => scripts.has(text)));
    const { pattern, words, rest } = request;
    const args = [...argumentsUnder(helper?.followsRunner ? origin.runner : NPM, words), ...shared];
    const found = sources.flatMap(({ scripts, place }) =>
      matchNames(scripts.pkg, pattern, scripts.caller)
        .filter((name) => !takesNoPatterns || name === pattern)
        // `"build": "sundry task -r build"` in a workspace would start itself without end.
        .filter((name) => !place || name !== scripts.caller)
        .map((name) => ({ name, scripts, place })),
    );
    if (found.length === 0) unknown.push(request);
    return found.flatMap(({ name, scripts, place }): Task[] => {
      const key = JSON.stringify([scripts.pkg.path, name, args]);
      if (!chosenBy.has(key)) chosenBy.set(key, pattern);
      if (chosenBy.get(key) !== pattern) return [];
      return [{ name, args, typed: name + rest, ...scripts.withHooks(name, args), ...describePlace(place) }];
    });
  });
  if (unknown.length === 0 || ifPresent) return tasks;
  const areWorkspaces = sources.every(({ place }) => place);
  throw unknownTaskError(unknown, packages, areWorkspaces);
}

async function openWorkspaces(origin: Origin, options: RunTasksOptions): Promise<Source[]> {
  const { root, places } = await chooseWorkspaces(origin.cwd, origin.env, options);
  const sources: Source[] = [];
  for (const place of places)
    sources.push({ scripts: await PackageScripts.open(place.workspace.pkg, root, origin), place });
  return sources;
}

/** Finds all that a run is to start, and checks every name. `env` is all the variables that it inherits. */
export async function planTasks(
  requests: readonly TaskRequest[],
  options: RunTasksOptions,
  env: Variables,
): Promise<Plan> {
  const origin = await findOrigin(options, env);
  const openNearest = async (): Promise<Source[]> => [
    { scripts: await openPackage(await findPackage(origin.cwd), origin) },
  ];
  const services = options.services?.length
    ? planRequests(options.services, await openNearest(), origin, {})
    : [];
  if (options.recursive || options.filter?.length)
    return {
      services,
      tasks: planRequests(requests, await openWorkspaces(origin, options), origin, options),
    };
  const commands = requests.filter((request) => typeof request !== 'string');
  if (commands.length === requests.length && (options.helper?.ignoresPackage || !locatePackage(origin.cwd)))
    return {
      services,
      tasks: commands.map((request) => planCommand(request, undefined, origin, options.args ?? [])),
    };
  return { services, tasks: planRequests(requests, await openNearest(), origin, options) };
}
