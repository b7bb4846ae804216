import { appendFileSync, closeSync, linkSync, openSync, renameSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { download } from '../../src/lib/fetch/index.js';
import { tempDir } from '../support/files.js';
import { fetch, filesIn, record, serveFile, sha256 } from '../support/http.js';
import { need, needPeers } from '../support/peers.js';
import { bin, run, start, until } from '../support/process.js';

const BODY = '0123456789';
const RESUME = { resume: true, checksum: sha256(BODY) };

const recordOf = (url, more) =>
  JSON.stringify({ format: 'sundry-partial-download', url, validator: '"one"', size: BODY.length, ...more });

/** Serves `BODY`, and runs `meanwhile` after the first request has come and before it is answered. */
async function serveAfter(meanwhile) {
  const { url } = await record(async (response, { headers }, index) => {
    if (index === 0) await meanwhile();
    const from = Number(/\d+/.exec(headers.range) ?? 0);
    const range = from > 0 && { 'content-range': `bytes ${from}-9/10` };
    response.writeHead(range ? 206 : 200, { etag: '"one"', ...range }).end(BODY.slice(from));
  });
  return `${url}/file`;
}

describe('what passes the checksum is what is delivered', () => {
  test('when a second download to the name starts, and breaks off', async () => {
    const dir = tempDir({ 'out.part': '0123' });
    const rival = await serveFile('abcdefghij', { cuts: [6] });
    const url = await serveAfter(() => download(rival.url, join(dir, 'out')).catch(() => {}));
    writeFileSync(join(dir, 'out.part.json'), recordOf(url));
    await download(url, join(dir, 'out'), RESUME);
    expect([filesIn(dir), rival.requests.length]).toEqual([{ out: BODY }, 1]);
  });

  test.for([
    ['out', (path) => (writeFileSync(`${path}.new`, 'abcd'), renameSync(`${path}.new`, path))],
    ['out', (path) => writeFileSync(path, 'abcd')],
    ['out.part', (path) => writeFileSync(path, 'abcd')],
  ])('when another program changes %s before the answer', async ([name, change]) => {
    const dir = tempDir({ [name]: '0123' });
    await download(await serveAfter(() => change(join(dir, name))), join(dir, 'out'), RESUME);
    expect(filesIn(dir)).toEqual({ out: BODY });
  });

  test('when many resume at once', async () => {
    const [{ url }, cwd] = [await serveFile(BODY), tempDir({ 'out.part': '0123' })];
    const line = [url, '-C', '-', '-o', 'out', '--checksum', sha256(BODY)];
    const results = await Promise.all(Array.from({ length: 4 }, () => fetch(line, { cwd })));
    expect([results.map(({ status }) => status), filesIn(cwd)]).toEqual([[0, 0, 0, 0], { out: BODY }]);
  });
});

describe('a process id proves nothing', () => {
  test.for([1, process.pid, 2 ** 22 + 1])(
    "the first release's part with the id %i is resumed",
    async (pid) => {
      const [file, dir] = [await serveFile(BODY), tempDir({ 'out.part': '0123' })];
      writeFileSync(join(dir, 'out.part.json'), recordOf(file.url, { pid }));
      // Its writer may be at work still, in another container.
      const theirs = openSync(join(dir, 'out.part'), 'r+');
      onTestFinished(() => closeSync(theirs));
      await download(file.url, join(dir, 'out'), { resume: true });
      writeSync(theirs, 'spoilt');
      expect([filesIn(dir), file.asked()]).toEqual([{ out: BODY }, ['bytes=4-']]);
    },
  );

  test.for([
    ['in a container', ['unshare', '-pf', '--kill-child', process.execPath]],
    ['without koffi', [process.execPath, '--no-addons']],
  ])('a download %s keeps its part until it is killed', async ([, [program, ...args]], context) => {
    needPeers(context, 'unshare', 'flock');
    if ((await run(program, [...args, '-e', '0'])).status !== 0)
      context.skip('namespaces are not allowed here');
    need(context, process.platform === 'linux', 'Linux');
    const [file, cwd] = [await serveFile(BODY, { cuts: [4], stall: true }), tempDir()];
    const { child, done } = start(program, [...args, bin, 'fetch', file.url, '-o', 'out'], { cwd });
    await until(() => filesIn(cwd)['out.part'] === '0123');
    await download(file.url, join(cwd, 'out'), { resume: true });
    expect(filesIn(cwd)).toMatchObject({ out: BODY, 'out.part': '0123' });
    child.kill('SIGKILL');
    await done;
    await download(file.url, join(cwd, 'out'), { resume: true });
    expect([filesIn(cwd), file.asked()]).toEqual([{ out: BODY }, [undefined, undefined, 'bytes=4-']]);
  });
});

test('a part with a second name is not written through', async () => {
  const [{ url }, dir] = [await serveFile(BODY), tempDir({ 'out.part': '0123' })];
  linkSync(join(dir, 'out.part'), join(dir, 'backup'));
  await download(url, join(dir, 'out'), RESUME);
  expect(filesIn(dir)).toEqual({ out: BODY, backup: '0123' });
});

test.for([
  [['--no-clobber', '-o', 'file'], 0, { 'file.1': BODY }],
  [['--skip-existing', '-O'], 0, {}],
  [['-OJ'], 23, {}],
])('%j keeps a file that appears during the download', async ([flags, status, more]) => {
  const cwd = tempDir();
  const { url } = await record(async (response) => {
    response.writeHead(200, { 'content-disposition': 'attachment; filename=file' }).write(BODY.slice(0, 4));
    await until(() => Object.values(filesIn(cwd)).includes('0123'));
    appendFileSync(join(cwd, 'file'), 'precious');
    response.end(BODY.slice(4));
  });
  expect(await fetch([`${url}/file`, ...flags], { cwd })).toMatchObject({ status });
  expect(filesIn(cwd)).toEqual({ file: 'precious', ...more });
});
