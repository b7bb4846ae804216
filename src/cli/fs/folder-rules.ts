import { chmod, chown, getMode, type ModeChange, parseMode, umask } from '../../lib/fs/index.js';
import { parseOwner } from '../../lib/fs/internal.js';
import { asUsage } from '../errors.js';

/** What other tools' lines ask of `fs mkdir` beyond its flags. */
export interface MkdirToolOptions {
  /** The mode of every new folder, less the umask. */
  maskedMode?: number | undefined;
  /** Print the full path of the outermost new folder of each operand. */
  printsFirst?: boolean;
  /** A change of mode for each folder that is named, new or not. */
  finalMode?: string;
  /** The owner of each such folder. */
  owner?: string | undefined;
}

export interface FolderRules {
  /** The mode of a new folder that is named. */
  last: ModeChange | undefined;
  /** The mode of those above it. */
  above: ModeChange | undefined;
  /** Completes a folder that is named. */
  finish: (path: string) => void;
}

export function folderRulesOf(
  flags: { mode?: string | undefined; 'parents-mode'?: string | undefined },
  { maskedMode, finalMode, owner }: MkdirToolOptions,
): FolderRules {
  const mask = umask();
  const read = (text: string | undefined, flag: string): ModeChange | undefined =>
    text === undefined ? undefined : asUsage(() => parseMode(text, mask), flag);
  const masked = maskedMode === undefined ? undefined : (): number => maskedMode & ~mask;
  // The way to the last folder must stay open to its maker, whatever the umask.
  const opened = mask & 0o300 ? (mode: number): number => (mode & ~mask) | 0o300 : undefined;
  const change = read(finalMode, 'mode');
  const ids = owner === undefined ? undefined : parseOwner(owner);
  return {
    last: read(flags.mode, 'mode') ?? masked,
    above: read(flags['parents-mode'], 'parents-mode') ?? masked ?? opened,
    finish(path) {
      if (ids) chown(path, ids.uid, ids.gid);
      if (change) chmod(path, change(getMode(path), true));
    },
  };
}
