import { RefusedEntryError } from '../errors.js';
import type { Member } from '../read/member.js';
import type { ArchiveEntry, ArchiveEntryType } from '../types.js';
import { findPathFault, mayLeadOutside, splitPath } from './names.js';
import type { Plan, Planned } from './plan.js';
import type { Stage } from './stage.js';

export interface Site {
  plan: Plan;
  /** Absent in a dry run. */
  stage: Stage | undefined;
  strip: number;
  safeLinks: boolean;
}

const NEVER_MADE: Partial<Record<ArchiveEntryType, string>> = {
  'block-device': 'it is a device, which is never unpacked',
  'character-device': 'it is a device, which is never unpacked',
  unknown: 'it is of an unknown type',
};

/** One object serves for all files, which keeps the plan of a large archive small. */
const FILE: Planned = { kind: 'file' };

/**
 * Adds a member to the plan and the stage, or throws a {@link RefusedEntryError}. Returns its path below the
 * destination, which is empty when the member stands for the destination itself or was stripped away.
 */
export async function placeMember(member: Member, site: Site): Promise<string> {
  const { entry } = member;
  const { plan, stage } = site;
  const fault = findPathFault(entry.path);
  if (fault) throw new RefusedEntryError(entry.path, `its path ${fault}`);
  const parts = splitPath(entry.path, site.strip);
  if (parts.length === 0) {
    if (site.strip > 0 || entry.type === 'directory') return '';
    throw new RefusedEntryError(entry.path, 'it would replace a folder');
  }

  if (entry.type === 'directory') {
    const path = parts.join('/');
    plan.addFolder(parts, entry).entry = entry;
    stage?.describeFolder(path, entry);
    return path;
  }

  const obstacle = member.obstacle ?? NEVER_MADE[entry.type];
  if (obstacle) throw new RefusedEntryError(entry.path, obstacle);
  const original = entry.type === 'hardlink' ? findOriginal(entry, site) : undefined;
  const node =
    original?.node ??
    (entry.type === 'symlink' || entry.type === 'fifo' ? { kind: entry.type, entry } : FILE);
  if (node.kind === 'symlink') checkSymlink(entry.path, node.entry.target!, parts.length - 1, site);

  const { folder, name, path, earlier } = plan.findPlace(parts, entry);
  // GNU tar stores a file that was named twice as a hard link to itself.
  if (original?.path === path) return path;
  if (earlier) stage?.remove(path);
  folder.children.delete(name);
  // Whether link() follows a symlink depends on the system, so a hard link to one becomes another symlink.
  if (node.kind === 'symlink') stage?.makeSymlink(path, node.entry);
  else if (original) stage?.makeHardLink(path, entry, original.path);
  else if (node.kind === 'fifo') stage?.makeFifo(path, entry);
  else if (stage) await stage.writeFile(path, member);
  else await readThrough(member);
  folder.children.set(name, node);
  return path;
}

/** A dry run reads the content all the same, since a zip entry's checksum is only met that way. */
async function readThrough(member: Member): Promise<void> {
  for await (const piece of member.content()) void piece;
}

/** A hard link may only lead to what this archive made, never to a file that was there before. */
function findOriginal(
  { path, target = '' }: ArchiveEntry,
  { plan, strip }: Site,
): { node: Planned; path: string } {
  const parts = splitPath(target, strip);
  const node = findPathFault(target) ? undefined : plan.find(parts);
  if (node && node.kind !== 'folder') return { node, path: parts.join('/') };
  throw new RefusedEntryError(
    path,
    `it is a hard link to '${target}', which is not a file unpacked before it`,
  );
}

function checkSymlink(path: string, target: string, depth: number, { safeLinks }: Site): void {
  if (target === '' || target.includes('\0'))
    throw new RefusedEntryError(path, 'it is a link with no valid target');
  if (safeLinks && mayLeadOutside(target, depth))
    throw new RefusedEntryError(path, `it is a link to '${target}', which may lead outside the folder`);
}
