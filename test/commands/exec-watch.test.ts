import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isAlive } from '../lib/process/support.js';
import { tempDir } from '../support/files.js';
import { startSundry, sundry } from '../support/process.js';

test("a change stops the run's whole tree first, and the .env file is read anew", async () => {
  const cwd = tempDir({ '.env': 'A=1' });
  const script = `sh -c 'trap "sleep 0.2; echo gone; exit" TERM; echo $A $$; while :; do sleep 0.05; done' & wait`;
  const line = ['exec', '--watch', '.env', '--dotenv', '.env', 'sh', '-c', script];
  const { child, waitFor, done } = startSundry(line, { cwd });
  await waitFor(/^1 /);
  writeFileSync(join(cwd, '.env'), 'no assignment');
  await waitFor(/line 1: expected NAME=VALUE\nFailed with status 1. Waiting/, 'stderr');
  writeFileSync(join(cwd, '.env'), 'A=2');
  const [, pid] = await waitFor(/^1 \d+\ngone\n2 (\d+)\n$/);
  child.kill('SIGHUP');
  expect([(await done).status, isAlive(pid)]).toEqual([129, false]);
});

test('a run that keeps triggering itself is told of, with the file', async () => {
  const cwd = tempDir({ log: '' });
  const { waitFor } = startSundry(['exec', '--watch', '*', 'sh', '-c', 'echo >> log'], { cwd });
  expect((await waitFor(/warning: '(.*)' changes during each run/, 'stderr'))[1]).toBe('log');
});

test("running out of the system's watches says what to raise", async () => {
  const cwd = tempDir({
    a: '',
    'full.cjs': `require('fs').watch = () => { throw Object.assign(new Error('full'), { code: 'ENOSPC' }); };`,
  });
  const env = { NODE_OPTIONS: '--require ./full.cjs' };
  expect(await sundry(['exec', '--watch', 'a', 'echo', 'ran'], { cwd, env })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('fs.inotify.max_user_watches'),
  });
});
