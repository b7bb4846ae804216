import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '../../support/files.js';
import { until } from '../../support/process.js';

/** A folder with a package.json that has these scripts. */
export const project = (scripts, files = {}) =>
  tempDir({ 'package.json': JSON.stringify({ scripts }), ...files });

/** A process that has ended but was not waited for, as happens where nothing reaps orphans, is not alive. */
export function isAlive(pid) {
  try {
    return !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}

/**
 * Starts a descendant of each kind that is hard to stop: all ignore signals, and most have lost their parent,
 * their group, their variables or their open files. Each adds its number to `pids`, and ends within a minute.
 */
export const STUBBORN = `
  deaf='trap "" HUP INT TERM; echo $$ >> pids; exec sleep 60'
  sh -c "$deaf" &
  (sh -c "$deaf" &)
  (bash -c 'set -m; sh -c "$0" &' "$deaf" &)
  (env -i sh -c "$deaf" &)
  (bash -c 'exec 233>&-; exec sh -c "$0"' "$deaf" &)
  (bash -c 'exec 233>&-; env -i sh -c "$0"; :' "$deaf" &)
  until [ "$(cat pids 2>/dev/null | wc -l)" = 6 ]; do sleep 0.01; done
`;

/** The numbers of STUBBORN's processes in `dir`, once all have started. */
export function stubbornIn(dir) {
  const path = join(dir, 'pids');
  return until(() => {
    const pids = existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
    return pids.length === 6 && pids;
  }, 'the descendants');
}
