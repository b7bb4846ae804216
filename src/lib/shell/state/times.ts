import { readFileSync } from 'node:fs';

type Times = [user: number, system: number];

/** The processor's seconds for this process and, on Linux, for the programs that have ended. */
export function processorTimes(): { own: Times; programs: Times } {
  const { user, system } = process.cpuUsage();
  const stat = process.platform === 'linux' ? readFileSync('/proc/self/stat', 'latin1') : '';
  const ticks = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return {
    own: [user / 1e6, system / 1e6],
    programs: [Number(ticks[13] ?? 0) / 100, Number(ticks[14] ?? 0) / 100],
  };
}

export function formatTime(seconds: number, digits: number): string {
  return `${Math.floor(seconds / 60)}m${(seconds % 60).toFixed(digits)}s`;
}
