import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { root, run } from '../../support/process.js';
import { flood, serveHttp } from '../../support/protocols/loopback.js';
import { startSlowSmtp } from '../../support/protocols/small-servers.js';

function runProgram(code, { env, cwd = root } = {}) {
  return run(process.execPath, ['--input-type=module', '-e', `import { Easy } from 'sundry/curl'; ${code}`], {
    cwd,
    env,
  });
}

const REPORT = 'try { new Easy(); } catch (error) { console.log(error.code, error.message, error.hint); }';

test('a missing libcurl says what to install', async () => {
  const { stdout } = await runProgram(REPORT, { env: { SUNDRY_LIBCURL: join(tempDir(), 'libcurl.so') } });
  expect(stdout).toMatch(
    /^ERR_UNSUPPORTED cannot load libcurl 7.73 or later from '.*' install the package libcurl4/,
  );
});

test('a missing koffi says what to install', async () => {
  const cwd = tempDir();
  for (const path of ['package.json', 'dist/library', 'dist/bundle', 'dist/vendor'])
    cpSync(root + path, join(cwd, path), { recursive: true });
  const { stdout } = await runProgram(REPORT, { cwd, env: { NODE_PATH: '' } });
  expect(stdout).toMatch(/^ERR_UNSUPPORTED using libcurl needs the optional package koffi.*--omit=optional/);
});

test('prints nothing, and ends by itself with a handle left open', async () => {
  const url = await serveHttp((_, response) => response.end('body'));
  expect(await runProgram(`await new Easy({ URL: '${url}' }).perform();`)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

test.for([
  ['exits in a callback', '() => process.exit(3)', 3],
  ['never answers a callback', '() => new Promise(() => {})', 0],
])('a process that %s ends cleanly', async ([, callback, status]) => {
  const url = await serveHttp((_, response) => flood(response, Infinity));
  expect(
    await runProgram(`new Easy({ URL: '${url}', WRITEFUNCTION: ${callback} }).perform();`),
  ).toMatchObject({ status, stderr: '' });
});

test('a process can exit while libcurl blocks', async () => {
  const { url } = await startSlowSmtp(() => new Promise(() => {}));
  const result = await runProgram(`new Easy({
    URL: '${url}', UPLOAD: true, MAIL_RCPT: ['a@example.org'],
    READFUNCTION: () => void setTimeout(() => process.exit(3), 200),
  }).perform();`);
  expect(result).toMatchObject({ status: 3, stderr: '' });
});

test('an exit waits for a thread that is loading koffi', async () => {
  const dir = tempDir({
    // Draws out the load, and has the main thread exit in the middle of it.
    'slow.cjs': `if (!require('node:worker_threads').isMainThread) {
      const { dlopen } = process;
      process.dlopen = (...args) => {
        process.kill(process.pid, 'SIGUSR2');
        for (const end = Date.now() + 300; Date.now() < end; );
        dlopen(...args);
        require('node:fs').writeSync(1, 'loaded');
      };
    }`,
  });
  const url = await serveHttp(() => {});
  const result = await runProgram(
    `process.on('SIGUSR2', () => process.exit(3)); new Easy({ URL: '${url}' }).perform();`,
    {
      env: { NODE_OPTIONS: `--require ${join(dir, 'slow.cjs')}` },
    },
  );
  expect(result).toMatchObject({ status: 3, stdout: 'loaded', stderr: '' });
});
