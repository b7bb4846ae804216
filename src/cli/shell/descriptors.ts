import { fstatSync } from 'node:fs';

const LAST_OF_SCRIPTS = 9;
const LAST_OF_NODE = 24;

function inodeOfPipe(fd: number): number | undefined {
  try {
    const stats = fstatSync(fd);
    return stats.isFIFO() ? stats.ino : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The descriptors from 3 to 9 that this process was started with, as in `sundry sh x.sh 3>log`. Node's own are no
 * files, or are pipes of which it has both ends.
 */
export function inheritedDescriptors(): number[] {
  if (process.platform !== 'linux') return [];
  const range = (last: number): number[] => Array.from({ length: last - 2 }, (_, at) => at + 3);
  let inodes: (number | undefined)[] | undefined;
  return range(LAST_OF_SCRIPTS).filter((fd) => {
    try {
      const stats = fstatSync(fd);
      if (!stats.isFIFO()) return stats.isFile() || stats.isSocket() || stats.isCharacterDevice();
      inodes ??= range(LAST_OF_NODE).map(inodeOfPipe);
      return inodes.indexOf(stats.ino) === inodes.lastIndexOf(stats.ino);
    } catch {
      return false;
    }
  });
}
