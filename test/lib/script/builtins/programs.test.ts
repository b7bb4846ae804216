import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempDir } from '../../../support/files.js';
import { record } from '../../../support/http.js';
import { until } from '../../../support/process.js';
import { attempt, exerciseGroup, outcome, output } from '../support.js';

const sh = (text) => `["sh", "-c", \`${text}\`]`;

/** A process that nothing has reaped yet is dead too. */
function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test('running programs', async () => {
  const dir = tempDir();
  const { url } = await record((response) => response.writeHead(418).end());
  return exerciseGroup('Running programs', [
    ['Output "a"; Run(["echo", "$HOME; *"]); Output Run(["false"], check -> False);', 'a\n$HOME; *\n1'],
    [
      `Capture(${sh('cat; pwd; echo $V >&2')}, "in", "${dir}", {"V" -> "v"})`,
      `{status -> 0, output -> "in${dir}\\n", errors -> "v\\n"}`,
    ],
    [`Capture(${sh('echo why >&2; exit 3')})`, "ChildProcessError: 'sh' ended with status 3: why"],
    [`Try Run(${sh('exit 3')}); Catch ChildProcessError As e Output e.status; EndTry;`, '3'],
    [`Run(${sh('kill $$')}, check -> False)`, '143'],
    ['Capture(["true"], RepeatText("a", 1e6)).status', '0'],
    [
      'Run(["sleep", "60"], check -> False, timeout -> 0.01)',
      "TimeoutError: 'sleep' was stopped after 0.01 s",
    ],
    [`Capture(${sh('sleep 60 & wait')}, timeout -> 0.05)`, /^TimeoutError/],
    [`Run(["${dir}/gone"]);`, /^FileNotFoundError: cannot run/],
    ['Run([]);', /names no program/],
    ['BaseName(Which("sh")) | Which("no such program") = ""', 'sh True'],
    [`WaitFor("${url}", status -> [418]); WaitFor("${dir}"); WaitFor("${dir}/a", gone -> True);`, ''],
    [`WaitFor("${url}", 5, False, [418], {"Key" -> "1"}, True);`, ''],
    [
      `Over FileChanges(["${dir}/*.txt"]) As paths Do
         If Length(paths) > 0 Then Output BaseName(paths[0]); Break; EndIf;
         Run(["touch", "${dir}/w.log", "${dir}/w.txt"]);
       EndOver;`,
      'w.txt',
    ],
    [`WaitFor("${dir}/a", 0);`, /^TimeoutError: .*still waiting/],
  ]);
});

test('programs that run beside the script', () => {
  const dir = tempDir();
  return exerciseGroup('Programs that run beside the script', [
    [
      `Process p = Spawn(["cat"]); SendLine(p, "a"); Output ReadLine(p), IsRunning(p), ProcessId(p) > 0;
       Send(p, "b\\r"); Write(p, "\\nc"); EndSending(p); Over OutputLines(p) As l Do Output l; Break; EndOver;
       Output Wait(p), IsRunning(p), ReadLine(p), AtEnd(p); ReadLine(p);`,
      "aTrueTrue\nb\n0FalsecTrue\nEofError: 'cat' has printed its last line",
    ],
    [
      `Process p = Spawn(${sh('echo o; echo e >&2')}, output -> "show", errors -> "keep");
       Wait(p); Over ErrorLines(p) As l Do Output l; EndOver; ReadLine(p);`,
      "o\ne\nIllegalArgumentError: the stdout of 'sh' is not kept",
    ],
    ['Spawn(["true"], output -> "pipe");', /must be "keep", "show" or "drop"/],
    ['ReadOutput(Pipeline([["yes"], ["head", "-2"], ["tr", "y", "n"]]))', 'n\nn\n'],
    ['ReadOutput(Pipeline([["false"], ["cat"]]))', "ChildProcessError: 'false | cat' ended with status 1"],
    ['Process p = Spawn(["echo"]); AtEnd(p); ReadOutput(p);', /already being read/],
    [`Wait(Spawn(${sh('exit 3')}), check -> False) | Stop(Spawn(["sleep", "60"]))`, '3 143'],
    [`Process p = Spawn(${sh('trap "" TERM; echo; sleep 60')}); ReadLine(p); Output Stop(p, 0.01);`, '137'],
    ['Process p = Spawn(["true"]); Wait(p); Send(p, "a");', /^BrokenPipeError/],
    // The timeout of a call loses nothing, and that of the program never passes for its end.
    [
      `Process p = Spawn(["cat"]);
       Try ReadLine(p, 0.01); Catch TimeoutError SendLine(p, "late"); Output ReadLine(p); EndTry;`,
      'late',
    ],
    [
      'Wait(Spawn(["sleep", "60"]), timeout -> 0.01);',
      "TimeoutError: gave up waiting for 'sleep' after 0.01 s",
    ],
    [
      'Over OutputLines(Spawn(["sleep", "60"], timeout -> 0.01)) As l Do EndOver;',
      /^TimeoutError: 'sleep' was stopped/,
    ],
    [
      `SaveOutput(Spawn(["printf", "\\\\377"]), "${dir}/a");
       Try SaveOutput(Spawn(${sh('echo half; exit 1')}), "${dir}/a"); Catch EndTry;
       Output ReadBytes("${dir}/a"), ListDir("${dir}", True);`,
      'ff["a"]',
    ],
  ]);
});

test('a program and the script never wait for each other, however much is unread', async () => {
  const script = `Process p = Spawn(["cat"]); Send(p, RepeatText("a", 2e7)); Wait(p); Output Length(ReadOutput(p));
    Output ReadOutput(Spawn(${sh('head -c 20000000 /dev/zero >&2; printf done')}, errors -> "keep"));`;
  expect(await output(script)).toBe('20000000\ndone');
});

test('parallel iterations share the lines of one program', async () => {
  const script = `Process p = Spawn(["seq", "4"]); Number sum;
    Over [1, 2, 3, 4] As i Parallel 4 Do Number n = ToNumber(ReadLine(p)); sum := sum + n; EndOver; Output sum;`;
  expect(await output(script)).toBe('10');
});

test.for(['', 'Throw "a";', 'Exit(3);'])(
  'what still runs is stopped, with its children, at the end: %s',
  async (end) => {
    const { stdout, stderr } = await attempt(
      `Process p = Spawn(${sh('sleep 60 & echo $! $$; yes')}); Output ReadLine(p); ${end}`,
    );
    expect(stderr).toBe('');
    expect(stdout.trim().split(' ').map(isAlive)).toEqual([false, false]);
  },
);

test('what a program left behind is stopped too, while that holds its output', async () => {
  const pid = await output(
    `Process p = Spawn(${sh('sleep 60 2>&- & echo $!')}); Wait(p); Output ReadLine(p);`,
  );
  expect(isAlive(pid)).toBe(false);
});

test('a program is stopped before its temporary folder is removed', async () => {
  const dir = tempDir();
  const server = sh(
    `trap 'test -d "$PWD" && touch ${dir}/there; exit' TERM; echo; while :; do sleep 0.01; done`,
  );
  await output(`ReadLine(Spawn(${server}, TempDir(), errors -> "drop"));`);
  expect(readdirSync(dir)).toEqual(['there']);
});

test('after a stop, Run has ended and Finally can still use a Process', async () => {
  const dir = tempDir();
  const stop = new AbortController();
  const running = attempt(
    `Process p = Spawn(["cat"]);
     Try Run(${sh('trap "touch told; exit" INT; touch began; while :; do sleep 0.01; done')}, "${dir}");
     Finally SendLine(p, ToText(Exists("${dir}/told"))); Output ReadLine(p); EndTry;`,
    { signal: stop.signal },
  );
  await until(() => existsSync(`${dir}/began`));
  stop.abort('SIGINT');
  expect(await running).toMatchObject({ stdout: 'True\n', error: { name: 'AbortError' } });
});

test('a failure that the script never asks about, and output that is not UTF-8, get a warning', async () => {
  const { stderr } = await attempt(
    `Over OutputLines(Spawn(${sh('printf "\\351\\n"; exit 3')})) As l Do EndOver;`,
  );
  expect(stderr).toMatch(
    /stdout of 'sh' is not UTF-8.*\n.*'sh' ended with status 3, and the script did not Wait/,
  );
  expect(await outcome('Process p; Wait(p);')).toMatch(/^NilClassError/);
});

test('Stop reaches a session of its own only when asked', async () => {
  const start = `Process p = Spawn(${sh("setsid sh -c 'echo $$; exec sleep 60' & wait")}); Output ReadLine(p);`;
  const [left, stopped] = await Promise.all(
    ['Stop(p);', 'Stop(p, detached -> True);'].map(async (stop) => Number(await output(start + stop))),
  );
  expect([isAlive(left), isAlive(stopped)]).toEqual([true, false]);
  process.kill(left);
});
