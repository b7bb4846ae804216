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

/** Times both sides in rounds, each going first by turns, so that a drift in the machine's speed falls on both. */
function time(job, { dir, env }) {
  const times = [[], []];
  const report = join(dir, '.times');
  const options = job.quick ? ['--shell=none', '--runs=10', '--warmup=2'] : ['--shell=bash', '--runs=1'];
  for (let round = 0; round < (job.rounds ?? 5); round++) {
    const prepare = job.prepare ? ['--prepare', job.prepare] : [];
    const sides = round % 2 === 0 ? [job.ours, job.peer] : [job.peer, job.ours];
    execFileSync(
      'hyperfine',
      [
        ...options,
        ...prepare,
        `--output=${job.discard ? 'null' : 'pipe'}`,
        '--export-json',
        report,
        ...sides,
      ],
      { cwd: dir, env, stdio: 'pipe' },
    );
    JSON.parse(readFileSync(report, 'utf8')).results.forEach((result, side) =>
      times[(side + round) % 2].push(...result.times),
    );
  }
  return times.map(median);
}

/** Checks that both sides give the same answer, and then measures them. */
export function measure(job, context) {
  const ours = observe(job, job.ours, context);
  const expected = job.expect ?? observe(job, job.peer, context).answer;
  const agrees = expected instanceof RegExp ? expected.test(ours.answer) : ours.answer === expected;
  if (!agrees) throw new Error(`${job.name}: our answer was '${ours.answer}' and not '${expected}'`);
  const [oursSeconds, peerSeconds] = time(job, context);
  return { oursSeconds, peerSeconds, ratio: oursSeconds / peerSeconds, memory: ours.memory };
}
