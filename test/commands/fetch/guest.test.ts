import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { record } from '../../support/http.js';
import { root, run } from '../../support/process.js';
import { startFtp } from '../../support/protocols/python.js';

/** Runs the lines in one longer-lived process, as a shell does, and expects that to be as it was afterwards. */
async function runAsGuests(lines) {
  const input = JSON.stringify(lines.map(([text, rest]) => ({ words: text.split(' '), ...rest })));
  const host = await run(process.execPath, [`${root}test/cli/guest-host.cjs`], { cwd: tempDir(), input });
  expect(host).toMatchObject({ status: 0, stderr: '' });
  const { results, before, after } = JSON.parse(host.stdout);
  expect(after).toEqual(before);
  return results.map(({ status, stdout }) => `${status} ${stdout}`);
}

test('curl and wget leave no socket or timer behind', async () => {
  const { url } = await record(
    (response, { target, body }) => target === '/never' || response.end(body || 'ok'),
  );
  const results = await runAsGuests([
    [`curl -s -m 100 ${url} ${url}`],
    [`wget -q -T 100 -O- ${url}`],
    [`curl -s -T - ${url}/up`, { input: 'sent' }],
    [`curl -s ${url}/never`, { stopAfter: 300 }],
    [`curl -s ${url}`, { readerLeaves: true }],
  ]);
  expect(results).toEqual(['0 okok', '0 ok', '0 sent', '130 ', '141 ']);
});

test("nor one of libcurl's threads or connections", async (context) => {
  const { url } = await startFtp(context, { a: 'text' });
  const results = await runAsGuests([
    [`curl -s ${url}/a ${url}/a`],
    [`curl -s ${url}/missing`],
    [`curl -s ${url}/a`, { readerLeaves: true }],
  ]);
  expect(results).toEqual(['0 texttext', '78 ', '141 ']);
});
