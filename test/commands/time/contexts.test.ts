import { expect, test } from 'vitest';
import { runInContext } from '../../../src/lib/io/index.js';
import { localZone } from '../../../src/lib/time/index.js';
import { pinLocalZone } from '../../../src/lib/time/internal.js';
import { root, run } from '../../support/process.js';

test('commands beside each other in one process each have their own TZ, and leave nothing behind', async () => {
  const lines = ['Asia/Tokyo', 'America/New_York', 'UTC0'].flatMap((TZ) => [
    { words: ['date', '-d', '@0', '+%R'], env: { TZ } },
    {
      words: ['time', 'convert', '--in-text', '-z', 'local', '-f', '%R'],
      env: { TZ },
      input: '1970-01-01T00:00:00Z\n',
    },
  ]);
  lines.push({ words: ['md5sum'], input: 'abc' });
  const { stdout } = await run(process.execPath, [`${root}test/cli/guest-host.cjs`], {
    input: JSON.stringify(lines),
  });
  const { results, before, after } = JSON.parse(stdout);
  expect(results.map((result) => result.stdout.slice(0, 5)).join(' ')).toBe(
    '09:00 09:00 19:00 19:00 00:00 00:00 90015',
  );
  expect(after).toEqual(before);
});

test("a zone that the process has settled on is not a guest's", () => {
  pinLocalZone();
  const own = localZone();
  const guest = { stdin: 0, stdout: 1, stderr: 2, env: { TZ: 'Pacific/Chatham' }, isGuest: true };
  expect([runInContext(guest, localZone).id, localZone()]).toEqual(['Pacific/Chatham', own]);
});
