import { constants } from 'node:fs';
import { dirname } from 'node:path';
import { isWindows } from '../../io/index.js';
import { type Folder, locate, mayAccess, splitSearchPath, statOf } from '../state/paths.js';
import type { Session } from '../state/session.js';
import type { Shell } from '../state/shell.js';
import { dialectOf } from '../syntax/script.js';
import type { Dialect } from '../syntax/tree.js';

export type Found =
  | { kind: 'tool' }
  /** `sh` or `bash`, where the system has none. */
  | { kind: 'shell'; dialect: Dialect }
  /** `shown` is the path as `PATH` spells it. */
  | { kind: 'program'; path: string; shown: string; isProjects?: boolean };

export type FoundProgram = Found & { kind: 'program' };

/** Where a name is looked up. */
export interface Scope {
  session: Session;
  folder: Folder;
  path: string | undefined;
}

export const WINDOWS_PROGRAM = /\.(com|exe|bat|cmd)$/i;
/** Windows' own programs of these names are other things, and its bash starts a Linux machine. */
const FALSE_FRIEND = /\/(system32|syswow64|sysnative|windowsapps)\/(find|sort|timeout|expand|bash)\.exe$/i;
const PROJECT_FOLDER = /(^|[\\/])node_modules[\\/]\.bin[\\/]?$/;

export function scopeOf({ session, folder, variables }: Shell, path = variables.get('PATH')): Scope {
  return { session, folder, path };
}

export function hasFolder(name: string): boolean {
  return name.includes('/') || (isWindows() && name.includes('\\'));
}

function programAt(folder: Folder, spelled: string): FoundProgram | undefined {
  const endings = isWindows() && !WINDOWS_PROGRAM.test(spelled) ? ['.com', '.exe', '.bat', '.cmd', ''] : [''];
  for (const ending of endings) {
    const shown = spelled + ending;
    const path = locate(folder, shown);
    if (statOf(path)?.isFile() && mayAccess(path, constants.X_OK)) return { kind: 'program', path, shown };
  }
  return undefined;
}

function searchIn(folder: Folder, folders: readonly string[], name: string): FoundProgram | undefined {
  for (const one of folders) {
    const found = programAt(folder, `${(one || '.').replace(/[\\/]$/, '')}/${name}`);
    if (found && !(isWindows() && FALSE_FRIEND.test(found.path) && !WINDOWS_PROGRAM.test(name)))
      return PROJECT_FOLDER.test(one) ? { ...found, isProjects: true } : found;
  }
  return undefined;
}

const projectFolders = new WeakMap<Session, string[]>();

/** A folder further up counts only beside a package.json, so that a stray one in /tmp or a home folder does not. */
function projectFoldersOf(session: Session): string[] {
  let folders = projectFolders.get(session);
  if (folders) return folders;
  folders = [`${session.firstFolder}/node_modules/.bin`];
  const owners = [0, process.getuid?.() ?? 0, statOf(session.firstFolder)?.uid];
  for (let folder = session.firstFolder; folder !== (folder = dirname(folder));) {
    const manifest = statOf(`${folder}/package.json`);
    if (manifest && owners.includes(manifest.uid)) folders.push(`${folder}/node_modules/.bin`);
  }
  projectFolders.set(session, folders);
  return folders;
}

interface Order {
  path: string | undefined;
  all: string[];
  /** What the script has put in front of `PATH`, and then the project's folders. */
  first: string[];
  /** Those, and what it has put elsewhere in `PATH`. */
  beforeTools: string[];
}

const orders = new WeakMap<Session, Order>();

function orderOf({ session, path }: Scope): Order {
  const known = orders.get(session);
  if (known && known.path === path) return known;
  const all = path === undefined ? [] : splitSearchPath(path);
  const inherited = [...session.firstPath];
  // From the end, so that of two mentions of a folder the one in front counts as the script's.
  const isOwn = all.toReversed().map((one) => {
    const at = inherited.lastIndexOf(one);
    if (at !== -1) inherited.splice(at, 1);
    return at === -1 || PROJECT_FOLDER.test(one);
  });
  isOwn.reverse();
  const leading = isOwn.includes(false) ? isOwn.indexOf(false) : all.length;
  const first = [...new Set([...all.slice(0, leading), ...projectFoldersOf(session)])];
  const order = {
    path,
    all,
    first,
    beforeTools: [...new Set([...first, ...all.filter((_, at) => isOwn[at])])],
  };
  orders.set(session, order);
  return order;
}

/** The program of that name on `PATH` alone. */
export function findOnPath(scope: Scope, name: string): FoundProgram | undefined {
  return searchIn(scope.folder, orderOf(scope).all, name);
}

/** What a name means that is no function or built-in. */
export function findCommand(scope: Scope, name: string): Found | undefined {
  if (name === '') return undefined;
  if (hasFolder(name)) return programAt(scope.folder, name);
  const { tools } = scope.session.options;
  const { first, beforeTools } = orderOf(scope);
  if (tools?.has(name)) {
    const found = searchIn(scope.folder, beforeTools, name);
    return found && !tools.isSame(name, found.path) ? found : { kind: 'tool' };
  }
  const dialect = dialectOf(name);
  return (
    searchIn(scope.folder, first, name) ?? findOnPath(scope, name) ?? (dialect && { kind: 'shell', dialect })
  );
}

export function rememberedBy({ remembered, variables }: Shell): ReadonlyMap<string, string> | undefined {
  return remembered?.pathVersion === variables.pathVersion ? remembered.programs : undefined;
}

/** As {@link findCommand}, but a program stays the one that was first found, until `PATH` changes or `hash -r`. */
export function recallCommand(shell: Shell, name: string): Found | undefined {
  const scope = scopeOf(shell);
  const programs = rememberedBy(shell);
  const known = programs?.get(name);
  const found = (known && programAt(shell.folder, known)) || findCommand(scope, name);
  if (found?.kind === 'program' && found.shown !== known && !hasFolder(name))
    shell.remembered = {
      pathVersion: shell.variables.pathVersion,
      programs: new Map(programs).set(name, found.shown),
    };
  return found;
}

/** A file for `.`, which need not be executable. */
export function findFile({ folder, path }: Scope, name: string): string | undefined {
  const paths = splitSearchPath(path ?? '').map((one) => `${one || '.'}/${name}`);
  return paths.find((one) => statOf(locate(folder, one))?.isFile());
}
