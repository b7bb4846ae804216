import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { download } from '../../../src/lib/fetch/index.js';
import { tempDir } from '../../support/files.js';
import { fetch, filesIn, record, serveFile, sha256 } from '../../support/http.js';
import { root, startSundry, until } from '../../support/process.js';

const [OLD, NEW] = ['0123456789', 'abcdefghij'];
const QUICK_RETRY = ['--retry', '3', '--retry-delay', '0.01'];

/** What `-C - -o out` does, without the cost of a process. Gives the warnings. */
async function resumeIn(cwd, url, options) {
  const warnings = [];
  await download(url, join(cwd, 'out'), {
    resume: true,
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return warnings;
}

/** Leaves the first four bytes in out.part. */
async function interrupt(more) {
  const [file, cwd] = [await serveFile(OLD, { cuts: [4], ...more }), tempDir()];
  await expect(download(file.url, join(cwd, 'out'))).rejects.toMatchObject({ curlCode: 18 });
  expect(filesIn(cwd)).toMatchObject({ 'out.part': '0123' });
  return { file, cwd, resume: (...flags) => fetch([file.url, '-o', 'out', '-C', '-', ...flags], { cwd }) };
}

describe('-C -', () => {
  test.for([{ etag: '"one"' }, { 'last-modified': 'Sun, 06 Nov 1994 08:49:37 GMT' }])(
    'asks only for the rest, going by %j',
    async (headers) => {
      const { file, cwd, resume } = await interrupt({ headers });
      expect(await resume('--checksum', sha256(OLD))).toMatchObject({ status: 0, stderr: '' });
      expect([filesIn(cwd), file.asked()]).toEqual([{ out: OLD }, [undefined, 'bytes=4-']]);
      expect(file.requests[1].headers['if-range']).toBe(Object.values(headers)[0]);
    },
  );

  test.for([
    ['a new version', {}, { headers: { etag: '"two"' } }],
    ['a new version on a server that ignores If-Range', {}, { headers: { etag: '"two"' }, ifRange: false }],
    ['a 200 in answer to the range', {}, { ranges: false }],
    ['a server with no validator', { headers: {} }, {}],
    ['a weak ETag', { headers: { etag: 'W/"one"' } }, {}],
    ['a date as late as the response', { headers: { 'last-modified': 'Fri, 01 Jan 2100 00:00:00 GMT' } }, {}],
    ['another size under the same ETag', {}, { content: `${NEW}k` }],
    ['a version shorter than the bytes so far', {}, { content: 'ab' }],
  ])('starts over after %s', async ([, before, after]) => {
    const { file, cwd } = await interrupt(before);
    Object.assign(file, { content: NEW }, after);
    expect(await resumeIn(cwd, file.url)).toEqual([expect.stringMatching(/starting .* over/)]);
    expect(filesIn(cwd)).toEqual({ out: file.content });
  });

  test('does not take the bytes of another URL', async () => {
    const { cwd } = await interrupt();
    expect(await fetch([(await serveFile(NEW)).url, '-o', 'out', '-C', '-'], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/starting .* over/),
    });
    expect(filesIn(cwd)).toEqual({ out: NEW });
  });

  test('changes nothing in a finished file', async () => {
    const [file, cwd] = [await serveFile(OLD), tempDir({ out: OLD })];
    const { ino, mtimeMs } = statSync(join(cwd, 'out'));
    for (const flags of [[], ['--checksum', sha256(OLD)], ['--fail-with-body']])
      expect(await fetch([file.url, '-o', 'out', '-C', '-', ...flags], { cwd })).toMatchObject({
        status: 0,
        stderr: '',
      });
    expect(statSync(join(cwd, 'out'))).toMatchObject({ ino, mtimeMs });
    expect([filesIn(cwd), file.asked()]).toEqual([{ out: OLD }, Array(3).fill('bytes=10-')]);
  });

  test.for([
    ['out', '0123', ['bytes=4-']],
    ['out.part', '0123', ['bytes=4-']],
    ['out.part', OLD, ['bytes=10-']],
    ['out', 'abcd', ['bytes=4-', undefined]],
    ['out', NEW, ['bytes=10-', undefined]],
  ])('lets a checksum judge a %s of unknown origin that holds %s', async ([name, content, asked]) => {
    const [file, cwd] = [await serveFile(OLD), tempDir({ [name]: content })];
    await resumeIn(cwd, file.url, { checksum: sha256(OLD) });
    expect([filesIn(cwd), file.asked()]).toEqual([{ out: OLD }, asked]);
  });

  test('never comes to trust bytes that only a checksum would have judged', async () => {
    const [file, cwd] = [await serveFile(OLD, { cuts: [2] }), tempDir({ out: 'abcd' })];
    await expect(resumeIn(cwd, file.url, { checksum: sha256(OLD) })).rejects.toMatchObject({ curlCode: 18 });
    expect(filesIn(cwd)).toMatchObject({ out: 'abcd', 'out.part': 'abcd45' });
    await resumeIn(cwd, file.url);
    expect(filesIn(cwd)).toEqual({ out: OLD });
  });

  test('keeps the bytes so far when the server fails, even with --no-fail', async () => {
    const { url } = await record((response) => response.writeHead(500).end('oops'));
    const cwd = tempDir({ 'out.part': '0123' });
    expect(await fetch([url, '-o', 'out', '-C', '-', '--no-fail'], { cwd })).toMatchObject({ status: 22 });
    expect(filesIn(cwd)).toEqual({ 'out.part': '0123' });
  });

  test.for(['SIGINT', 'SIGKILL'])('goes on after %s', async (signal) => {
    const [file, cwd] = [await serveFile(OLD, { cuts: [4], stall: true }), tempDir({ out: 'previous' })];
    const { child, done } = startSundry(['fetch', file.url, '-o', 'out'], { cwd });
    await until(() => filesIn(cwd)['out.part'] === '0123');
    child.kill(signal);
    expect(await done).toMatchObject(signal === 'SIGINT' ? { status: 130, stderr: '' } : { signal });
    expect(filesIn(cwd).out).toBe('previous');
    await resumeIn(cwd, file.url);
    expect([filesIn(cwd), file.asked()]).toEqual([{ out: OLD }, [undefined, 'bytes=4-']]);
  });

  test('leaves the partial file of a download that is under way', async () => {
    const [file, cwd] = [await serveFile(OLD, { cuts: [4], stall: true }), tempDir()];
    startSundry(['fetch', file.url, '-o', 'out'], { cwd });
    await until(() => filesIn(cwd)['out.part'] === '0123');
    await resumeIn(cwd, file.url);
    expect(filesIn(cwd)).toMatchObject({ out: OLD, 'out.part': '0123' });
  });

  test('reads the record that the first release wrote', async () => {
    const [file, cwd] = [await serveFile(OLD), tempDir()];
    cpSync(join(root, 'test/fixtures/fetch'), cwd, { recursive: true });
    const path = join(cwd, 'out.part.json');
    writeFileSync(path, readFileSync(path, 'utf8').replace('http://127.0.0.1/file', file.url));
    await resumeIn(cwd, file.url);
    expect([filesIn(cwd), file.asked()]).toEqual([{ out: OLD }, ['bytes=4-']]);
  });
});

test("-C OFFSET takes the user's word for the bytes before it", async () => {
  const [{ url }, cwd] = [await serveFile(OLD), tempDir({ out: 'abcdef' })];
  expect(await fetch([url, '-C', '4', '-o', 'out', url], { cwd })).toMatchObject({
    status: 0,
    stdout: '456789',
  });
  expect(filesIn(cwd)).toEqual({ out: 'abcd456789' });
  expect(await fetch([url, '-C', '11', '-o', 'out'], { cwd })).toMatchObject({ status: 2 });
});

describe('--retry', () => {
  const change = (file) =>
    Object.assign(file, {
      afterCut: () => Object.assign(file, { content: NEW, headers: { etag: '"two"' } }),
    });

  test.for([[['-o', 'out']], [[]]])('goes on where the body broke off, with %j', async ([flags]) => {
    const [file, cwd] = [await serveFile(OLD, { cuts: [4, 3] }), tempDir()];
    const { status, stdout } = await fetch([file.url, ...QUICK_RETRY, ...flags], { cwd });
    expect([status, stdout || filesIn(cwd).out, file.asked()]).toEqual([
      0,
      OLD,
      [undefined, 'bytes=4-', 'bytes=7-'],
    ]);
  });

  test('skips what stdout already has when the server knows no ranges', async () => {
    const file = await serveFile(OLD, { cuts: [4, 2, 7], ranges: false });
    expect(await fetch([file.url, ...QUICK_RETRY])).toMatchObject({ status: 0, stdout: OLD });
  });

  test('stops when stdout has bytes of a version that is gone or unknown', async () => {
    const [changing, unknown] = [
      change(await serveFile(OLD, { cuts: [4] })),
      await serveFile(OLD, { cuts: [4], headers: {} }),
    ];
    expect(await fetch([changing.url, ...QUICK_RETRY])).toMatchObject({ status: 33, stdout: '0123' });
    expect(await fetch([unknown.url, ...QUICK_RETRY])).toMatchObject({ status: 18, stdout: '0123' });
  });

  test('starts a file, and its checksum, over when the version changes', async () => {
    const [file, cwd] = [change(await serveFile(OLD, { cuts: [4] })), tempDir()];
    await fetch([file.url, ...QUICK_RETRY, '-o', 'out', '--checksum', sha256(NEW)], { cwd });
    expect(filesIn(cwd)).toEqual({ out: NEW });
  });

  test('prints no error page of a try that is repeated', async () => {
    const { url } = await record((response, _, index) => response.writeHead(503).end(`page ${index}`));
    const { status, stdout, stderr } = await fetch([
      url,
      ...QUICK_RETRY,
      '--fail-with-body',
      '-w',
      ' %{num_retries}',
    ]);
    expect([status, stdout]).toEqual([22, 'page 3 3']);
    expect(stderr).toMatch(/warning: .* answered 503 .*trying again .*\(3 left\)/);
  });
});
