import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { MARK_DESCRIPTOR, marksIn } from './marks.js';

/** A process that is running. */
export interface ProcessEntry {
  pid: number;
  parent: number;
  group: number;
  /** Whether it is in the group to which its terminal sends Ctrl-C. */
  foreground: boolean;
  /** With `pid`, this tells it from a later process that has the same number. */
  started: string;
  ignoresInterrupt: boolean;
  /** The marks of the trees that it was started in, the innermost last. */
  marks: string[];
}

const SIGINT_BIT = 2;

/** A process may end at any moment, and another user's shows little. */
function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

/** The fields of proc(5), from the third on. The name before them may hold anything. */
function readStat(pid: number | string): string[] {
  const stat = orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  return stat.slice(stat.lastIndexOf(')') + 2).split(' ');
}

function listFromProc(): ProcessEntry[] {
  const ownStart = Number(readStat(process.pid)[19]);
  return readdirSync('/proc').flatMap((pid) => {
    if (!/^\d+$/.test(pid)) return [];
    const fields = readStat(pid);
    const [state = '', parent, group, , , terminalGroup] = fields;
    const started = fields[19] ?? '';
    if (/^[ZX]?$/.test(state) || Number(started) < ownStart) return [];
    const inVariables = marksIn(orEmpty(() => readFileSync(`/proc/${pid}/environ`, 'latin1')));
    const inDescriptor = marksIn(orEmpty(() => readlinkSync(`/proc/${pid}/fd/${MARK_DESCRIPTOR}`)));
    return {
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      foreground: group === terminalGroup,
      started,
      ignoresInterrupt: (Number(fields[30]) & SIGINT_BIT) !== 0,
      marks: [...new Set([...inVariables, ...inDescriptor])],
    };
  });
}

/** For macOS and the BSDs. `showVariables` is the flag with which their `ps` adds them to the command. */
export function listFromPs(showVariables: string): ProcessEntry[] {
  const columns = ['pid', 'ppid', 'pgid', 'tpgid', 'state', 'lstart', 'command'];
  const args = ['-A', '-ww', showVariables, ...columns.flatMap((name) => ['-o', `${name}=`])];
  const listing = orEmpty(() =>
    execFileSync('/bin/ps', args, { encoding: 'latin1', env: {}, maxBuffer: Infinity, stdio: 'pipe' }),
  );
  const lines = listing.matchAll(/^ *(\d+) +(\d+) +(\d+) +(-?\d+) +[^Z ]\S* +(.{24})(.*)/gm);
  return [...lines].map(([, pid, parent, group, terminalGroup, started, command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
    foreground: group === terminalGroup,
    started: started!,
    ignoresInterrupt: false,
    marks: marksIn(command!),
  }));
}

/** This process and, at least, all that may descend from it. Empty where the system will not tell. */
export function listProcesses(): ProcessEntry[] {
  if (process.platform !== 'linux') return listFromPs(process.platform === 'darwin' ? '-E' : '-e');
  // In the /proc of another PID namespace, the numbers mean other processes.
  return orEmpty(() => readlinkSync('/proc/self')) === String(process.pid) ? listFromProc() : [];
}
