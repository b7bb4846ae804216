import { expect, onTestFinished, test } from 'vitest';
import { CURLE, Multi } from '../../../src/lib/curl/index.js';
import { AbortError } from '../../../src/lib/errors/index.js';
import { until } from '../../support/process.js';
import { serveHttp } from '../../support/protocols/loopback.js';
import { makeEasy, performText, serveEcho } from './support.js';

function makeMulti() {
  const multi = new Multi();
  onTestFinished(() => multi.cleanup());
  return multi;
}

test('runs transfers side by side, and gives each its own result', async () => {
  const responses = [];
  const url = await serveHttp((request, response) => {
    response.statusCode = Number(request.url.slice(1));
    if (responses.push(response) === 3) for (const each of responses) each.end(String(each.statusCode));
  });
  const multi = makeMulti();
  const bodies = new Map();
  for (const status of [200, 201, 404]) {
    const easy = makeEasy({ URL: `${url}/${status}`, FAILONERROR: true });
    await multi.add(easy.setopt('WRITEFUNCTION', (chunk) => bodies.set(easy, String(chunk))));
  }
  const results = {};
  for await (const { easy, error } of multi.results())
    results[easy.getinfo('RESPONSE_CODE')] = error?.curlCode ?? bodies.get(easy);
  expect(results).toEqual({ 200: '200', 201: '201', 404: CURLE.HTTP_RETURNED_ERROR });
});

test('can be driven step by step', async () => {
  let pending;
  const easy = makeEasy({ URL: await serveHttp((_, response) => (pending = response)), TIMEOUT: 50 });
  const multi = makeMulti();
  expect([await multi.perform(), await multi.timeout(), await multi.fdset()]).toEqual([
    0,
    -1,
    { read: [], write: [], except: [] },
  ]);

  await multi.add(easy);
  await until(async () => (await multi.perform()) === 1 && pending);
  expect(await multi.fdset()).toEqual({ read: [expect.any(Number)], write: [], except: [] });
  expect(await multi.timeout()).toBeGreaterThanOrEqual(0);
  expect(multi.infoRead()).toBeUndefined();

  pending.end();
  expect(await until(() => multi.poll())).toBe(1);
  while ((await multi.perform()) > 0) await multi.poll();
  expect(multi.infoRead().easy).toBe(easy);
  expect(multi.infoRead()).toBeUndefined();
  await multi.remove(easy);
  expect(easy.getinfo('RESPONSE_CODE')).toBe(200);
});

test('takes and drops handles while it runs', async () => {
  const multi = makeMulti();
  const quick = makeEasy({ URL: await serveEcho() });
  const stuck = makeEasy({ URL: await serveHttp(() => multi.add(quick)) });
  await multi.add(stuck);
  const ended = [];
  for await (const { easy, error } of multi.results()) {
    ended.push([easy === quick, error]);
    await multi.remove(stuck);
  }
  expect(ended).toEqual([[true, undefined]]);
});

test('shares connections among its handles', async () => {
  const [URL, multi, connects] = [await serveEcho(), makeMulti(), []];
  await multi.add(makeEasy({ URL }));
  for await (const { easy } of multi.results())
    if (connects.push(easy.getinfo('NUM_CONNECTS')) === 1) await multi.add(makeEasy({ URL }));
  expect(connects).toEqual([1, 0]);
});

test.for(['an abort', 'cleanup'])('%s stops the transfers and leaves their handles usable', async (way) => {
  const [multi, controller] = [makeMulti(), new AbortController()];
  let cleaned;
  const easy = makeEasy({
    URL: await serveHttp(() => (way === 'cleanup' ? (cleaned = multi.cleanup()) : controller.abort())),
  });
  await multi.add(easy);
  const outcome = await multi
    .results({ signal: controller.signal })
    .next()
    .catch((error) => error);
  expect(outcome).toBeInstanceOf(AbortError);
  await cleaned;
  expect(await performText(easy.setopt('URL', await serveEcho()))).toContain('GET');
});
