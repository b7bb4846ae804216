import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { startSundry } from '../../support/process.js';

const SPIN = 'While True Do EndWhile;';
const ROUTINES = `Function Spin() Begin ${SPIN} End;
  Function Number Tree(Number n) Begin If n = 0 Then Return 1; EndIf; Return Tree(n - 1) + Tree(n - 1); End;
  Function Number Order(Number a, Number b) Begin Spin(); Return 0; End;`;

/** Sends the signals once the script has printed "ready". */
async function interrupt(source, signals, options?) {
  const { child, waitFor, done } = startSundry(['run', '-e', source], options);
  await waitFor(/ready/);
  for (const signal of signals) child.kill(signal);
  return done;
}

test.for([
  ['SIGINT', 130, 'Sleep(1000);'],
  ['SIGTERM', 143, 'Output ReadLine();'],
  ['SIGTERM', 143, 'Run(["sleep", "1000"]);'],
  ['SIGINT', 130, 'Accept(Listen(0));'],
  ['SIGINT', 130, SPIN],
  ['SIGTERM', 143, `${ROUTINES}|Spin();`],
  ['SIGHUP', 129, `${ROUTINES}|Output Tree(99);`],
  ['SIGINT', 130, `${ROUTINES}|Output Sort([1, 2], Order);`],
  ['SIGINT', 130, `Over [1, 2] As n Parallel 2 Do ${SPIN} EndOver;`],
])('%s gives %i in case %#, after cleaning up', async ([signal, status, text]) => {
  const TMPDIR = tempDir();
  const [work, routines = ''] = text.split('|').reverse();
  const source = `${routines} TempDir();
    Try Output "ready"; ${work} Catch Output "never"; Finally Sleep(0.01); Output "cleaned"; EndTry;`;
  expect(await interrupt(source, [signal], { env: { TMPDIR } })).toMatchObject({
    status,
    stdout: 'ready\ncleaned\n',
    stderr: '',
  });
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test('a script that never waits runs its Finally too, and with none it ends at once', async () => {
  expect(
    await interrupt(`Try Output "ready"; ${SPIN} Finally Output "cleaned"; EndTry;`, ['SIGINT']),
  ).toMatchObject({
    status: 130,
    stdout: 'ready\ncleaned\n',
  });
  expect((await interrupt(`Output "ready"; ${SPIN}`, ['SIGINT'])).signal).toBe('SIGINT');
});

test('a long computation with no Finally leaves no folder behind', async () => {
  const TMPDIR = tempDir();
  const { status } = await interrupt(`${ROUTINES} TempDir(); Output "ready"; Spin();`, ['SIGINT'], {
    env: { TMPDIR },
  });
  expect([status, readdirSync(TMPDIR)]).toEqual([130, []]);
});

test('a signal that comes twice at once counts once', async () => {
  const source = 'Try Output "ready"; Sleep(1000); Finally Sleep(0.1); Output "cleaned"; EndTry;';
  expect((await interrupt(source, ['SIGINT', 'SIGTERM'])).stdout).toBe('ready\ncleaned\n');
});

test('Finally has its time after a program that is slow to stop, and no more than its time', async () => {
  const slow = `Run([${JSON.stringify(process.execPath)}, "-e",
    \`process.on('SIGTERM', () => setTimeout(process.exit, 1700)); console.log('ready'); setInterval(() => {}, 1000)\`]);`;
  const overrun = (work) =>
    `${ROUTINES} Try Output "ready"; Sleep(1000); Finally ${work} Output "never"; EndTry;`;
  const [patient, ...cut] = await Promise.all(
    [
      `Try ${slow} Finally Sleep(0.5); Output "cleaned"; EndTry;`,
      overrun('Sleep(1000);'),
      overrun('Spin();'),
    ].map((source) => interrupt(source, ['SIGTERM'])),
  );
  expect(patient).toMatchObject({ status: 143, stdout: 'ready\ncleaned\n' });
  for (const result of cut)
    expect(result).toMatchObject({
      status: 143,
      stdout: 'ready\n',
      stderr: 'warning: a Finally block ran out of time\n',
    });
});
