import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { MARK_DESCRIPTOR, marksIn } from './marks.js';

/** A process that is running. */
export interface ProcessEntry {
  pid: number;
  parent: number;
  group: number;
  /** The same number for all processes of a session, and the leader's own for any session but ours. */
  session: number;
  /** Whether it is in the group to which its terminal sends Ctrl-C. */
  foreground: boolean;
  /** With `pid`, this tells it from a later process that has the same number. */
  started: string;
  ignoresInterrupt: boolean;
  /** The marks of the trees that it was started in, the innermost last. */
  marks: string[];
}

const SIGINT_BIT = 2;
const UNKNOWN_SESSION = -1;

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
    const [state = '', parent, group, session, , terminalGroup] = fields;
    const started = fields[19] ?? '';
    if (/^[ZX]?$/.test(state) || Number(started) < ownStart) return [];
    const inVariables = marksIn(orEmpty(() => readFileSync(`/proc/${pid}/environ`, 'latin1')));
    const inDescriptor = marksIn(orEmpty(() => readlinkSync(`/proc/${pid}/fd/${MARK_DESCRIPTOR}`)));
    return {
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      session: Number(session),
      foreground: group === terminalGroup,
      started,
      ignoresInterrupt: (Number(fields[30]) & SIGINT_BIT) !== 0,
      marks: [...new Set([...inVariables, ...inDescriptor])],
    };
  });
}

/** macOS's `ps` shows who leads a session, but not who is in it. That is worked out from groups and parents. */
function assignSessions(table: ProcessEntry[]): ProcessEntry[] {
  const byPid = new Map(table.map((entry) => [entry.pid, entry]));
  const ownGroup = byPid.get(process.pid)?.group;
  const sessionOf = (start: ProcessEntry): number => {
    const seen = new Set<ProcessEntry>();
    for (let entry = byPid.get(start.pid); entry && !seen.has(entry); entry = byPid.get(entry.parent)) {
      if (entry.group === ownGroup) return process.pid;
      if (byPid.get(entry.group)?.session === entry.group) return entry.group;
      seen.add(entry);
    }
    return UNKNOWN_SESSION;
  };
  return table.map((entry) => ({ ...entry, session: sessionOf(entry) }));
}

/** For macOS and the BSDs. `showVariables` is the flag with which their `ps` adds them to the command. */
export function listFromPs(showVariables: string): ProcessEntry[] {
  const columns = ['pid', 'ppid', 'pgid', 'tpgid', 'stat', 'lstart', 'command'];
  const args = ['-A', '-ww', showVariables, ...columns.flatMap((name) => ['-o', `${name}=`])];
  const listing = orEmpty(() =>
    execFileSync('/bin/ps', args, { encoding: 'latin1', env: {}, maxBuffer: Infinity, stdio: 'pipe' }),
  );
  const lines = listing.matchAll(/^ *(\d+) +(\d+) +(\d+) +(-?\d+) +([^Z ]\S*) +(.{24})(.*)/gm);
  const table = [...lines].map(([, pid, parent, group, terminalGroup, state, started, command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
    session: state!.includes('s') ? Number(pid) : UNKNOWN_SESSION,
    foreground: group === terminalGroup,
    started: started!,
    ignoresInterrupt: false,
    marks: marksIn(command!),
  }));
  return assignSessions(table);
}

/** This process and, at least, all that may descend from it. Empty where the system will not tell. */
export function listProcesses(): ProcessEntry[] {
  if (process.platform !== 'linux') return listFromPs(process.platform === 'darwin' ? '-E' : '-e');
  // In the /proc of another PID namespace, the numbers mean other processes.
  return orEmpty(() => readlinkSync('/proc/self')) === String(process.pid) ? listFromProc() : [];
}

/** Whether a terminal sends Ctrl-C to our process group, and so to our programs too. */
export function hearsTerminalKeys(): boolean {
  return listProcesses().some(({ pid, foreground }) => pid === process.pid && foreground);
}
