import { pause } from '../../io/index.js';
import { ownPidOf } from './lookup.js';
import type { Job, Shell } from './shell.js';
import type { Work } from './work.js';

/** For a job whose words take long to expand. */
const LAUNCH_MS = 2000;
/** How many ended jobs keep their status. */
export const KEPT_JOBS = 2000;

export function leaderOf(shell: Shell): Shell {
  return shell.lastStage ? leaderOf(shell.lastStage) : shell;
}

async function awaitLaunch(job: Job): Promise<void> {
  await new Promise(setImmediate);
  const deadline = Date.now() + LAUNCH_MS;
  while (job.status === undefined && leaderOf(job.shell).isLaunching && Date.now() < deadline) await pause(1);
}

/** The real number of a job's program, which other programs can use too. A job that is more than that gets one of ours. */
export function* pidOf(job: Job): Work<number> {
  if (job.pid === undefined) yield awaitLaunch(job);
  const leader = leaderOf(job.shell);
  return (job.pid ??= leader.replacement?.pid ?? ownPidOf(leader));
}

export function unlist({ unlistedJobs }: Shell, job: Job): void {
  if (unlistedJobs.push(job) > KEPT_JOBS) unlistedJobs.shift();
}

/** The job with this number, or that `%1`, `%+`, `%-`, `%NAME` or `%?TEXT` means. */
export function findJob({ jobs }: Shell, text: string): Job | undefined {
  if (!text.startsWith('%'))
    return jobs.findLast(({ pid, shell }) => (pid ?? leaderOf(shell).replacement?.pid) === Number(text));
  const name = text.slice(1);
  if (/^[%+-]?$/.test(name)) return jobs.at(name === '-' ? -2 : -1);
  if (/^\d+$/.test(name)) return jobs.find(({ number }) => number === Number(name));
  return jobs.find(({ source }) =>
    name[0] === '?' ? source.includes(name.slice(1)) : source.startsWith(name),
  );
}
