import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { sundry } from '../../support/process.js';
import { bare } from '../../support/shell.js';

const run = (code, ...flags) => sundry(['run', ...flags, '-e', code], { cwd: tempDir(), env: bare() });

test('Shell and CaptureShell have the tools, and take values as arguments', async () => {
  const code = String.raw`Shell("mkdir d; echo \"$1\" >d/f; ls d", ["a; b"]); Output CaptureShell("cat f -", [], "c", "d").output;`;
  expect(await run(code)).toMatchObject({ status: 0, stdout: 'f\na; b\nc\n' });
});

test('a failure is an error that names the shell', async () => {
  expect((await run('Shell("exit 3");')).stderr).toContain("'sh' ended with status 3");
});

test('denying any effect refuses it', async () => {
  expect(await run('Shell("echo ran");', '--deny', 'write')).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('Shell'),
  });
});
