import {
  type BigIntStats,
  chmodSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  futimesSync,
  lchownSync,
  lstatSync,
  lutimesSync,
} from 'node:fs';
import { errorCodeOf } from '../../errors/internal.js';
import { asSeconds } from '../change/touch.js';
import { modeOf, SET_ID_BITS } from '../modes/bits.js';
import { S_IRWXU, S_ISGID, S_ISUID, S_ISVTX } from '../modes/constants.js';

/** What a copy takes from its source besides the content. */
export interface CopyRules {
  /** `exact`: the source's mode. `masked`: that, less the umask. `default`: the mode of any new file. */
  modes: 'exact' | 'masked' | 'default';
  /** Times and, where the user may set them, owner and group. */
  metadata?: boolean | undefined;
  /** Keep the names of one file as names of one file. */
  hardLinks?: boolean | undefined;
  followLinks?: boolean | undefined;
}

/** The mode to create a copy with. A folder must stay open to us until it is filled. */
export function initialMode(status: BigIntStats, { modes }: CopyRules): number {
  if (status.isDirectory()) return S_IRWXU | (modes === 'exact' ? 0 : modeOf(status) & (0o777 | S_ISVTX));
  return modes === 'exact' ? 0o600 : modes === 'masked' ? modeOf(status) & 0o777 : 0o666;
}

/** Only root may give a file away, and a file system such as FAT has nowhere to keep a mode. */
function tryToSet(set: () => void): boolean {
  try {
    set();
    return true;
  } catch (error) {
    if (['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(errorCodeOf(error) ?? '')) return false;
    throw error;
  }
}

/** Gives a finished copy, by descriptor or by native path, the attributes that the rules ask for. */
export function applyAttributes(copy: number | string | Buffer, source: BigIntStats, rules: CopyRules): void {
  const isOpen = typeof copy === 'number';
  const look = (): BigIntStats =>
    isOpen ? fstatSync(copy, { bigint: true }) : lstatSync(copy, { bigint: true });
  const setMode = (mode: number): boolean =>
    tryToSet(() => (isOpen ? fchmodSync(copy, mode) : chmodSync(copy, mode)));

  if (rules.metadata) {
    const setOwner = (uid: number, gid: number): boolean =>
      tryToSet(() => (isOpen ? fchownSync(copy, uid, gid) : lchownSync(copy, uid, gid)));
    if (!setOwner(Number(source.uid), Number(source.gid))) setOwner(-1, Number(source.gid));
    const times = [asSeconds(source.atimeNs), asSeconds(source.mtimeNs)] as const;
    tryToSet(() => (isOpen ? futimesSync(copy, ...times) : lutimesSync(copy, ...times)));
  }
  if (source.isSymbolicLink()) return;

  let mode = modeOf(source);
  if (rules.modes === 'exact') {
    if (mode & SET_ID_BITS && !source.isDirectory()) {
      // A program must not come to run as someone else than its source did.
      const { uid, gid } = look();
      mode &= ~((uid === source.uid ? 0 : S_ISUID) | (gid === source.gid ? 0 : S_ISGID));
    }
    setMode(mode);
  } else if (source.isDirectory() && ~mode & S_IRWXU) {
    setMode(modeOf(look()) & (mode | ~S_IRWXU));
  }
}
