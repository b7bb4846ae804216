import { type BigIntStats, lchownSync } from 'node:fs';
import type { SundryError } from '../../errors/index.js';
import { attempt } from '../../errors/internal.js';
import { nativePath } from '../../io/index.js';
import type { Owner } from '../inspect/accounts.js';
import { statusOf } from '../inspect/status.js';
import { walk } from '../list/walk.js';
import { formatOctal, modeOf } from '../modes/bits.js';
import type { ModeChange } from '../modes/parse.js';
import { chmod, chown } from './basic.js';
import { refuseRoot } from './guards.js';
import { type ChangeOptions, Job } from './job.js';

export interface AccessOptions extends ChangeOptions {
  /** Change everything below a folder too. No link below it is followed. */
  recursive?: boolean | undefined;
  /** Whether a link at the path itself is followed. */
  follow: boolean;
}

type Visit = (job: Job, path: string, status: BigIntStats) => Promise<void>;

/** A folder is changed before it is read, so that `u+rx` opens the way into it. */
async function visitTree(root: string, options: AccessOptions, visit: Visit): Promise<void> {
  const job = new Job(options);
  const status = statusOf(root, { follow: options.follow });
  if (!options.recursive || !status.isDirectory()) return visit(job, root, status);

  refuseRoot(`${root}/`, 'change everything in');
  await job.isolate(() => visit(job, root, status));
  const unlisted: SundryError[] = [];
  for (const { path } of walk(root, {
    hidden: true,
    order: 'tree',
    onError: (error) => unlisted.push(error),
  }))
    await job.isolate(() => visit(job, path, statusOf(path)));
  for (const error of unlisted) await job.fail(error);
}

/** Changes modes as `chmod` does. A link has no mode of its own, and one that is not followed is passed over. */
export function changeModes(root: string, change: ModeChange, options: AccessOptions): Promise<void> {
  return visitTree(root, options, async (job, path, status) => {
    if (status.isSymbolicLink()) return;
    const mode = change(modeOf(status), status.isDirectory());
    await job.perform({ action: 'chmod', path, mode: formatOctal(mode) }, () => chmod(path, mode));
  });
}

/** Changes owners as `chown` does. A link that is not followed is changed itself. */
export function changeOwners(root: string, { uid, gid }: Owner, options: AccessOptions): Promise<void> {
  return visitTree(root, options, (job, path, status) => {
    const result = { uid: uid === -1 ? Number(status.uid) : uid, gid: gid === -1 ? Number(status.gid) : gid };
    return job.perform({ action: 'chown', path, ...result }, () =>
      status.isSymbolicLink()
        ? attempt('cannot change the owner of', path, () => lchownSync(nativePath(path), uid, gid))
        : chown(path, uid, gid),
    );
  });
}
