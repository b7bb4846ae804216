import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CURLPAUSE, Easy, Multi, StringList } from '../../../src/lib/curl/index.js';
import * as infos from '../../../src/lib/curl/info-table.js';
import {
  AbortError,
  IllegalArgumentError,
  SundryError,
  UnsupportedError,
} from '../../../src/lib/errors/index.js';
import { tempDir } from '../../support/files.js';
import { until } from '../../support/process.js';
import { serveHttp } from '../../support/protocols/loopback.js';
import { makeEasy, performText, serveEcho } from './support.js';

test.for([
  ['URL', 5, "the option 'URL' must be a string or bytes, but its type is number"],
  ['URL', 'a\0b', 'cannot hold a NUL'],
  ['TIMEOUT', '5', 'must be an integer, but its type is string'],
  ['TIMEOUT', 1.5, "not '1.5'"],
  ['RESUME_FROM_LARGE', 2n ** 63n, 'must be an integer from'],
  ['HTTPHEADER', 'A: b', 'must be an array or a StringList'],
  ['HTTPHEADER', ['A: b', 1], 'an item of'],
  ['WRITEFUNCTION', 1n, 'must be a function'],
  ['POSTFIELDS', 1, 'must be a string or bytes'],
  ['SSLCERT_BLOB', undefined, 'must be a string or bytes'],
  [{}, 1, 'a name or a number'],
  [99999, 1, "no option '99999'"],
])('setopt(%s, %s) is refused', ([option, value, message]) => {
  const set = () => makeEasy().setopt(option, value);
  expect(set).toThrow(IllegalArgumentError);
  expect(set).toThrow(message);
});

test.for(['WRITEDATA', 'ERRORBUFFER', 'SHARE', 'STDERR', 'SSL_CTX_FUNCTION'])(
  '%s, which only C could fill, is refused',
  (option) => {
    expect(() => makeEasy().setopt(option, 1n)).toThrow(UnsupportedError);
  },
);

test('a value that libcurl refuses has its code', () => {
  expect(() => makeEasy({ TIMEOUT: -1 })).toThrow(expect.objectContaining({ curlCode: 43 }));
});

test('a mistyped name gets a suggestion', () => {
  expect(() => makeEasy({ FOLOWLOCATION: 1 })).toThrow(
    expect.objectContaining({ hint: "did you mean 'FOLLOWLOCATION'?" }),
  );
  expect(() => makeEasy().getinfo('RESPONSE_COD')).toThrow(
    expect.objectContaining({ hint: "did you mean 'RESPONSE_CODE'?" }),
  );
});

/** Whether a call returns or throws one of our errors. */
function failsCleanly(call) {
  try {
    call();
    return true;
  } catch (error) {
    return error instanceof SundryError;
  }
}

test('no option crashes on any kind of value', () => {
  // Some options take the bytes for the name of a cache, which libcurl writes when the handle is freed.
  const bytes = Buffer.from(join(tempDir(), '\x01'));
  const values = [0, 1, -1, 2 ** 40, true, null, '', bytes, ['x'], [], () => {}, {}, Symbol()];
  const easy = makeEasy();
  const ids = [0, 1, 2, 3, 4].flatMap((type) =>
    Array.from({ length: 340 }, (_, index) => type * 10_000 + index),
  );
  const known = ids.filter((id) =>
    values.some((value) => {
      try {
        return easy.setopt(id, value);
      } catch {
        return false;
      }
    }),
  );
  expect(known.length).toBeGreaterThan(200);
  for (const id of known) {
    expect(values.filter((value) => !failsCleanly(() => easy.setopt(id, value)))).toEqual([]);
    easy.reset();
  }
});

test('no info crashes, by name or by number', async () => {
  const easy = makeEasy({ URL: await serveEcho() });
  await easy.perform();
  const numbers = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((type) =>
    Array.from({ length: 80 }, (_, index) => type * 0x100000 + index),
  );
  const keys = [...numbers, ...Object.values(infos).flatMap(Object.keys), 'constructor', NaN, null];
  expect(keys.filter((key) => !failsCleanly(() => easy.getinfo(key)))).toEqual([]);
});

test('a freed handle or list refuses all but being freed again', async () => {
  const [easy, multi, list] = [new Easy(), new Multi(), new StringList(['a'])];
  await easy.cleanup();
  await expect(multi.add(easy)).rejects.toThrow('the easy handle has been freed');
  await multi.cleanup();
  list.free();
  const uses = [
    () => easy.setopt('URL', 'x'),
    () => easy.getinfo('SCHEME'),
    () => easy.perform(),
    () => easy.pause(0),
    () => easy.reset(),
    () => multi.add(makeEasy()),
    () => multi.perform(),
    () => multi.poll(),
    () => multi.fdset(),
    () => multi.timeout(),
    () => multi.infoRead(),
    () => list.append('b'),
    () => makeEasy({ QUOTE: list }),
  ];
  for (const use of uses) await expect(async () => use()).rejects.toThrow(/has been freed/);
  await Promise.all([easy.cleanup(), multi.cleanup(), list.free()]);
});

test('a handle in use cannot be changed or shared, and cleanup stops its transfer', async () => {
  let asked = false;
  const easy = makeEasy({ URL: await serveHttp(() => (asked = true)) });
  const done = easy.perform().catch((error) => error);
  await until(() => asked);
  const multi = new Multi();
  const uses = [
    () => easy.setopt('URL', 'x'),
    () => easy.getinfo('SCHEME'),
    () => easy.perform(),
    () => easy.reset(),
    () => multi.add(easy),
  ];
  for (const use of uses) await expect(async () => use()).rejects.toThrow('the easy handle is in use');
  await expect(multi.remove(easy)).rejects.toThrow('not in this multi handle');
  await expect(multi.add({})).rejects.toThrow('must be an Easy');
  await Promise.all([easy.cleanup(), multi.cleanup()]);
  expect(await done).toBeInstanceOf(AbortError);
});

test('a callback may free its own handle, but not drive its multi handle', async () => {
  const URL = await serveEcho();
  const easy = makeEasy({ URL, WRITEFUNCTION: () => easy.cleanup() });
  await expect(easy.perform()).rejects.toThrow(AbortError);

  const multi = new Multi();
  await multi.add(makeEasy({ URL, WRITEFUNCTION: () => multi.perform() }));
  for await (const { error } of multi.results()) expect(error.message).toMatch(/^a callback cannot use/);
  await multi.cleanup();
});

test('a read callback that returns a count is an error', async () => {
  const easy = makeEasy({ URL: await serveEcho(), UPLOAD: true, READFUNCTION: () => 5 });
  await expect(easy.perform()).rejects.toThrow("what 'READFUNCTION' returns must be a string or bytes");
});

test('calls in any order, with no waiting, end in our errors or in success', async () => {
  const URL = await serveEcho();
  const steps = [
    (easy) => easy.perform(),
    (easy) => easy.cleanup(),
    (easy) => easy.pause(CURLPAUSE.ALL),
    (easy) => easy.pause(CURLPAUSE.CONT),
    (easy) => easy.setopt('HTTPHEADER', ['A: b']),
    (easy) => easy.getinfo('EFFECTIVE_URL'),
    (easy) => easy.reset(),
    (easy, multi) => multi.add(easy),
    (easy, multi) => multi.remove(easy),
    (_, multi) => multi.perform(),
    (_, multi) => multi.poll(1),
    (_, multi) => multi.fdset(),
    (_, multi) => multi.results().next(),
    (_, multi) => multi.cleanup(),
  ];
  const plans = fc.array(fc.tuple(fc.nat(steps.length - 1), fc.nat(1), fc.boolean()), {
    maxLength: 20,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(plans, async (plan) => {
      const easies = [0, 1].map(() => new Easy({ URL, PROXY: '', WRITEFUNCTION: async () => {} }));
      const multi = new Multi();
      const outcomes = [];
      for (const [step, which, rests] of plan) {
        outcomes.push((async () => void (await steps[step](easies[which], multi)))().catch((error) => error));
        if (rests) await new Promise((resolve) => setTimeout(resolve, 1));
      }
      await Promise.all([...easies, multi].map((handle) => handle.cleanup()));
      expect(
        (await Promise.all(outcomes)).filter((error) => error && !(error instanceof SundryError)),
      ).toEqual([]);
    }),
  );
  expect(await performText(makeEasy({ URL }))).toContain('GET');
});
