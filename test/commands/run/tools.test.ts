import { existsSync, readFileSync, readlinkSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { startSundry, sundry } from '../../support/process.js';

const TOUCH = 'Program()\nBegin\n  Output "began";\n  Touch(Env("UNSET", "made"));\nEnd;\n';

test('--effects lists what a script can do, and --deny refuses it before anything has run', async () => {
  const cwd = tempDir({ 'a.grs': TOUCH });
  const results = await Promise.all(
    [
      ['--check', '--effects', 'a.grs'],
      ['--effects', '--json', '-e', 'Output HomeDir();'],
      ['--deny', 'net,write', '--deny', 'run', 'a.grs'],
      ['--deny', 'net,rite', 'a.grs'],
      ['--deny', 'read,write,net,run,env', '-o', 'a.svg', '-e', 'Circle(1);'],
    ].map((line) => sundry(['run', ...line], { cwd })),
  );
  expect(results).toMatchObject([
    { status: 0, stdout: 'write  a.grs:4:3  Touch\nenv    a.grs:4:9  Env\n' },
    { status: 0, stdout: '{"effect":"env","builtin":"HomeDir","file":"-e","line":1,"column":8}\n' },
    {
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^a.grs:4:3: error: 'Touch' has the effect 'write'/),
    },
    { status: 2, stdout: '', stderr: expect.stringContaining("did you mean 'write'?") },
    { status: 0 },
  ]);
  expect(['made', 'a.svg'].map((name) => existsSync(`${cwd}/${name}`))).toEqual([false, true]);
});

test('--format rewrites only what it must and can, and with --check only tells', async () => {
  const messy = TOUCH.replaceAll('\n', ' ');
  const cwd = tempDir({ 'broken.grs': 'Output  (;', 'tidy.grs': TOUCH });
  writeFileSync(`${cwd}/real`, messy, { mode: 0o755 });
  symlinkSync('real', `${cwd}/messy.grs`);
  const { ino } = statSync(`${cwd}/tidy.grs`);
  const format = (args, input) => sundry(['run', '--format', ...args], { cwd, input });
  expect(
    await Promise.all([format(['--check', 'messy.grs', 'tidy.grs']), format(['-'], messy)]),
  ).toMatchObject([
    { status: 1, stdout: 'messy.grs\n' },
    { status: 0, stdout: TOUCH },
  ]);
  expect(readFileSync(`${cwd}/real`, 'utf8')).toBe(messy);

  expect(await format(['*.grs'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^broken.grs:1:10/),
  });
  expect(['real', 'broken.grs'].map((name) => readFileSync(`${cwd}/${name}`, 'utf8'))).toEqual([
    TOUCH,
    'Output  (;',
  ]);
  expect(readlinkSync(`${cwd}/messy.grs`)).toBe('real');
  expect(statSync(`${cwd}/real`).mode & 0o777).toBe(0o755);
  expect(statSync(`${cwd}/tidy.grs`).ino).toBe(ino);
});

test('--lsp serves a document that is no file, and ends when it is told to', async () => {
  const { child, done, waitFor } = startSundry(['run', '--lsp']);
  const send = (method, params, id) => {
    const body = JSON.stringify({ jsonrpc: '2.0', id, method, params });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  send('initialize', { processId: null, rootUri: null, capabilities: {} }, 1);
  const textDocument = { uri: 'untitled:1', languageId: 'grs', version: 1, text: 'Const Text A = A;' };
  send('textDocument/didOpen', { textDocument });
  await waitFor(/has no value yet/);
  send('textDocument/definition', { textDocument, position: { line: 0, character: 15 } }, 2);
  send('shutdown', undefined, 3);
  await waitFor(/"id":2,"result":\{"uri":"untitled:1"/);
  await waitFor(/"id":3/);
  send('exit');
  expect(await done).toMatchObject({ status: 0, stderr: '' });
});
