import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Runs one side once, for its answer, its time, and the peak memory in MB of its largest process. */
export function observe(job, command, { dir, env, sh }) {
  if (job.prepare) sh(job.prepare);
  const [output, report] = [join(dir, '.stdout'), join(dir, '.memory')];
  const run = spawnSync(
    'bash',
    ['-c', '/usr/bin/time -f "%M %e" -o "$1" bash -o pipefail -c "$0" > "$2"', command, report, output],
    { cwd: dir, env },
  );
  if (run.status !== 0) throw new Error(`'${command}' failed: ${run.stderr}`);
  const [kibibytes, seconds] = readFileSync(report, 'utf8').split(' ').map(Number);
  return {
    answer: sh(`(${job.answer ?? 'sha256sum'}) < .stdout`),
    seconds,
    memory: (kibibytes * 1024) / 1e6,
  };
}

/** One round of one side. Returns each run's wall time, and the mean CPU time of its processes. */
function timeRound(job, command, { dir, env }) {
  const report = join(dir, '.times');
  const options = job.quick ? ['--shell=none', '--runs=10', '--warmup=2'] : ['--shell=bash', '--runs=1'];
  const prepare = job.prepare ? ['--prepare', job.prepare] : [];
  const output = `--output=${job.discard ? 'null' : 'pipe'}`;
  execFileSync('hyperfine', [...options, ...prepare, output, '--export-json', report, command], {
    cwd: dir,
    env,
    stdio: 'pipe',
  });
  const [{ times, user, system }] = JSON.parse(readFileSync(report, 'utf8')).results;
  return { times, cpu: user + system };
}

/** Times both sides in rounds, each going first by turns, so that a drift in the machine's speed falls on both. */
function time(job, sides) {
  const rounds = [[], []];
  for (let round = 0; round < (job.rounds ?? 5); round++) {
    for (const side of round % 2 === 0 ? [0, 1] : [1, 0]) rounds[side].push(timeRound(job, ...sides[side]));
  }
  return rounds.map((list) => ({
    wall: median(list.flatMap(({ times }) => times)),
    cpu: median(list.map(({ cpu }) => cpu)),
  }));
}

/**
 * Checks that both sides give the same answer, and then measures them.
 *
 * @param earlier The context in which `sundry` is an earlier release, to take the peer's place.
 */
export function measure(job, context, earlier) {
  const { answer, memory } = observe(job, job.ours, context);
  const other = earlier ? [job.ours, earlier] : [job.peer, context];
  const expected = job.expect ?? observe(job, ...other).answer;
  const agrees = expected instanceof RegExp ? expected.test(answer) : answer === expected;
  if (!agrees) throw new Error(`${job.name}: our answer was '${answer}' and not '${expected}'`);
  const [ours, peer] = time(job, [[job.ours, context], other]);
  return { ours, peer, memory };
}
