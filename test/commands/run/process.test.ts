import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { needPeers } from '../../support/peers.js';
import { shell, startOnTerminal, startSundry, sundry } from '../../support/process.js';
import { settled } from '../../support/protocols/loopback.js';

test("the status is Exit's, or 1 after a failure, and earlier output is kept", async () => {
  expect(await sundry(['run', '-e', 'Output 1; Exit(7);'])).toMatchObject({
    status: 7,
    stdout: '1\n',
    stderr: '',
  });
  expect(await sundry(['run', '-e', 'Output 1; Throw "no";'])).toMatchObject({
    status: 1,
    stdout: '1\n',
    stderr: expect.stringMatching(/^sundry: -e:1:11: Error: no\n/),
  });
});

test('endless recursion that prints still gets its call chain', async () => {
  const source = 'Function F() Begin Try Output 1; F(); Finally Output 2; EndTry; End; F();';
  const { status, stderr } = await sundry(['run', '-e', source]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/calls are nested too deeply.*in Program/s);
});

test("stdout, stderr and a program's output keep their order", async () => {
  const { stdout } = await shell(
    `sundry run -e 'Output 1; Warn("2"); Output 3; Run(["echo", "4"]); Output 5;' 2>&1`,
  );
  expect(stdout).toBe('1\n2\n3\n4\n5\n');
});

test('bytes pass unchanged', async () => {
  const input = Buffer.from(Array.from({ length: 200_000 }, (_, index) => index % 256));
  expect((await sundry(['run', '-e', 'Write(ReadInputBytes());'], { input })).bytes.equals(input)).toBe(true);
});

test('a line is answered as it arrives, and an open stdin does not hold the script', async () => {
  const source = 'Over InputLines() As l Do If l = "" Then Break; EndIf; Output Upper(l); EndOver;';
  const { child, waitFor, done } = startSundry(['run', '-e', source]);
  child.stdin.write('a\n');
  await waitFor(/A\n/);
  child.stdin.write('\n');
  expect((await done).status).toBe(0);
});

test.for([
  [
    'computes',
    'Try While True Do Output 1; EndWhile; Catch Warn("never"); Finally Output 2; Warn("cleaned"); EndTry;',
  ],
  [
    'waits',
    'Try While True Do Output 1; Sleep(0); EndWhile; Finally Output 2; Sleep(0.01); Warn("cleaned"); EndTry;',
  ],
])('a closed stdout ends a script that %s with 141, after Finally', async ([, source]) => {
  const result = await shell(`sundry run -e '${source}' | head -1`);
  expect(result).toMatchObject({ status: 141, stdout: '1\n', stderr: 'cleaned\n' });
});

test('a full stdout is a failure, whatever Exit says', async () => {
  const result = await shell(`sundry run -e 'Sleep(0); Output 1; Exit(0);' > /dev/full`);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('no space left') });
});

test.for(['', 'Sleep(0);'])('a stalled reader holds back a flood of Output after "%s"', async (start) => {
  const { child } = startSundry(['run', '-e', `${start} While True Do Output "some text"; EndWhile;`]);
  await once(child.stdout, 'data');
  child.stdout.pause();
  const readPeak = () => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]);
  expect(await settled(readPeak)).toBeLessThan(250_000);
  child.kill('SIGTERM');
  const [status, signal] = await once(child, 'exit');
  expect([143, 'SIGTERM']).toContain(status ?? signal);
});

test('AskSecret reads from the terminal without showing the answer', async (context) => {
  needPeers(context, 'script');
  const { child, waitFor, done } = startOnTerminal(`sundry run -e 'Output Length(AskSecret("Word: "));'`);
  await waitFor(/Word:/);
  child.stdin.write('sesame\r');
  const { stdout } = await done;
  expect(stdout).toMatch(/^6\r$/m);
  expect(stdout).not.toContain('sesame');
});

test.for([
  ['Write("Name: ");', /^Name: Ann\r\nANN\r\n$/],
  ['', /^Reading from the terminal.*\r\nAnn\r\nANN\r\n$/],
])(
  'reading the terminal is announced unless the script has its own prompt: %s',
  async ([prompt, shown], context) => {
    needPeers(context, 'script');
    const { child, waitFor, done } = startOnTerminal(`sundry run -e '${prompt} Output Upper(ReadLine());'`);
    await waitFor(/Name: |Ctrl-D.\r\n/);
    child.stdin.write('Ann\r');
    expect((await done).stdout).toMatch(shown);
  },
);
