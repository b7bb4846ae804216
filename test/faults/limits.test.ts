import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempDir } from '../support/files.js';
import { serveRaw } from '../support/http.js';
import { needPeers } from '../support/peers.js';
import { bin, root, run } from '../support/process.js';
import { excesses } from './excesses.js';

/** What an idle Node has mapped, in KiB, which differs much between its versions. Only Linux tells. */
const { stdout: idle } = await run(process.execPath, [
  '-p',
  String.raw`/VmData:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]`,
]);

/** 600 MiB of data beyond that, and 30 s of processor time. The kernel ends a process that wants more. */
const CAPS = `ulimit -d ${Number(idle) + 600 * 1024} -t 30`;

/** Passing this one is no error. test/lib/net/udp.test.ts holds the socket to it. */
const SILENT = 'UDP_QUEUE_LIMIT';

const limits = [];
for (const part of readdirSync(`${root}src/lib`)) {
  const path = `${root}src/lib/${part}/limits.ts`;
  if (existsSync(path))
    limits.push(...Object.entries(await import(path)).filter(([key, { max }]) => max && key !== SILENT));
}

test('every limit has a case, and every case a limit', () => {
  expect(Object.keys(excesses).sort()).toEqual(limits.map(([key]) => key).sort());
});

test.for(limits)('%s is named when passed, under a cap on memory and time', async ([key, limit], context) => {
  const { line, module, input, served, peers = [] } = excesses[key];
  if (!idle) context.skip('there is no /proc to size the cap by');
  needPeers(context, ...peers);
  const URL = await serveRaw(served?.() ?? '');
  const script = `capped() (${CAPS}; exec "$0" "$@"); sundry() { capped "${bin}" "$@"; }
    ${line ?? `cd "${root}" && capped --input-type=module -e "$MODULE"`}`;
  const { status, stderr } = await run('bash', ['-c', script, process.execPath], {
    cwd: tempDir(input ? { input: input() } : {}),
    env: { URL, PORT: URL.split(':')[2], SECRET: 'a secret', MODULE: module ?? '' },
  });
  expect(stderr).toContain(`limit on ${limit.name}`);
  expect(status).toBeGreaterThan(0);
  expect(status).toBeLessThan(128);
});
