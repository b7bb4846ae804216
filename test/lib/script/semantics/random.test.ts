import { expect, onTestFinished, test } from 'vitest';
import { REPEAT } from '../../../../src/lib/script/builtins/arrays.js';
import { findBuiltins } from '../../../../src/lib/script/check/builtin-scope.js';
import { checkProgram } from '../../../../src/lib/script/check/program.js';
import { Diagnostics } from '../../../../src/lib/script/diagnostics.js';
import { emitProgram } from '../../../../src/lib/script/emit/program.js';
import { conclude, link, prepare } from '../../../../src/lib/script/runtime/execute.js';
import { Run } from '../../../../src/lib/script/runtime/run.js';
import { parseFile } from '../../../../src/lib/script/syntax/parse-file.js';
import { Source } from '../../../../src/lib/script/syntax/source.js';
import { Interpreter } from './interpreter.js';
import { writeProgram } from './programs.js';

/** For a longer search: `PROGRAMS=100000 npx vitest run test/lib/script/semantics`. */
const COUNT = Number(process.env.PROGRAMS ?? 2000);

/** A `Sleep` whose clock jumps to the next sleeper when nothing runs, so that two runs take the same turns. */
function makeSleep(_, run) {
  const sleepers = [];
  let now = 0;
  const tick = () => {
    if (run.turns.isTaken) return setImmediate(tick);
    const due = ({ time, signal }) => (signal.aborted ? -1 : time);
    const { time, wake } = sleepers.sort((a, b) => due(a) - due(b)).shift();
    now = Math.max(now, time);
    wake();
    if (sleepers.length > 0) setImmediate(tick);
  };
  return (seconds) =>
    new Promise((wake) => {
      if (sleepers.push({ time: now + seconds, signal: run.signal, wake }) === 1) setImmediate(tick);
    });
}

/** All that a run prints and how it ends, without the places in the source, which only compiled code knows. */
async function observe(start) {
  let printed = '';
  const stdout = { write: (text) => (printed += text.replace(/random:\d+:\d+: /, '')) };
  const end = await start({ stdout, stderr: stdout }).then(
    ({ status }) => status,
    (error) => [...error.earlier, error].map(({ message }) => message).join(),
  );
  return `${printed}ends with ${end}`;
}

test(
  `compiled code does what a plain interpreter does, in ${COUNT} random programs`,
  { timeout: COUNT * 100 },
  async () => {
    const [{ entry }] = findBuiltins('Sleep');
    const { make } = entry;
    entry.make = makeSleep;
    onTestFinished(() => void (entry.make = make));
    const seen = { compared: 0, MovingRef: 0, runParallel: 0, repeatAsBytes: 0 };

    for (let seed = 1; seed <= COUNT; seed++) {
      const text = writeProgram(seed);
      const diagnostics = new Diagnostics();
      const program = checkProgram([parseFile(new Source('random', text), diagnostics, true)], diagnostics);
      const emitted = emitProgram(program);

      let interpreter;
      const expected = await observe(async (options) => {
        const run = new Run(options, []);
        const links = await Promise.all(emitted.links.map(async (each) => [each, await link(each, run)]));
        interpreter = new Interpreter(run, new Map(links).set(REPEAT, REPEAT.make()));
        return conclude(run, () => interpreter.start(program));
      });
      if (interpreter.gaveUp) continue;
      expect(await observe((options) => prepare(emitted)([], options)), `seed ${seed}:\n${text}\n`).toBe(
        expected,
      );
      for (const feature in seen)
        if (feature === 'compared' || emitted.code.includes(feature)) seen[feature]++;
    }
    expect(seen.compared).toBeGreaterThan(COUNT * 0.9);
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(COUNT / 100);
  },
);
