import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import koffi from 'koffi';
import { describe, expect, test } from 'vitest';
import { parseDate } from '../../../src/lib/fetch/dates.js';
import { download } from '../../../src/lib/fetch/index.js';
import { tempDir } from '../../support/files.js';
import { filesIn, serveFile } from '../../support/http.js';
import { need } from '../../support/peers.js';

test('every date that libcurl reads is read, and means the same', (context) => {
  need(context, process.platform === 'linux', "Linux's libcurl");
  const getdate = koffi.load('libcurl.so.4').func('long curl_getdate(const char *, void *)');
  const letters = fc.string({
    unit: fc.constantFrom(...'ACDEGHIJLMNPSTUWYZbfkoqrvx'),
    minLength: 1,
    maxLength: 3,
  });
  const parts = fc.tuple(
    fc.constantFrom('', 'Sun', 'tuesday'),
    fc.oneof(
      fc.tuple(
        fc.constantFrom('1', '06', '31'),
        fc.constantFrom('Feb', 'NOV', 'may'),
        fc.constantFrom('94', '20', '70', '1969', '2038'),
      ),
      fc.constant(['20200102']),
    ),
    fc.constantFrom('', '08:49:37', '3:04', '23:59:60'),
    fc.oneof(
      letters,
      fc.constantFrom('', 'GMT', 'EST', 'CEST', 'NZDT', 'IDLW', 'MESZ', '+0530', '-0800', '+1400'),
    ),
  );
  const texts = parts
    .map((all) => all.flat().filter(Boolean))
    .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }))
    .chain((all) => fc.constantFrom(' ', ', ', '-', '/', '.').map((between) => all.join(between)));
  let read = 0;
  for (const text of fc.sample(texts, { numRuns: 5000, seed: 1 })) {
    const seconds = getdate(text, null);
    if (seconds !== -1 && ++read) expect(parseDate(text), text).toEqual(new Date(seconds * 1000));
  }
  expect(read).toBeGreaterThan(2000);
});

test.for([
  ['2020-01-02', '2020-01-02T00:00:00'],
  ['2020-01-02T03:04:05.678Z', '2020-01-02T03:04:05'],
  ['2020-01-02 03:04-05:30', '2020-01-02T08:34:00'],
  ['January 2, 2020 3:04 PM', '2020-01-02T15:04:00'],
  ['Thu Jan 02 2020 03:04:05 GMT+0100 (Central European Time)', '2020-01-02T02:04:05'],
  ['Sun, 06 Nov 1994 08:49:37 GMT; length=1234', '1994-11-06T08:49:37'],
  ...['', '0', '-1', 'file.txt', 'tool-1.2.3', '2 Jan', '20201301', '1 Jan 2020 24:00', '1 Jan 999999'].map(
    (text) => [text, undefined],
  ),
])('%j is %s', ([text, utc]) => expect(parseDate(text)).toEqual(utc && new Date(`${utc}Z`)));

describe.for(['http', 'file'])('over %s', (scheme) => {
  const THEN = new Date('1994-11-06T13:49:37Z');

  async function serveOld() {
    const headers = { 'last-modified': 'Sunday, 06-Nov-94 08:49:37 EST' };
    if (scheme === 'http') return (await serveFile('theirs', { headers })).url;
    const path = join(tempDir({ a: 'theirs' }), 'a');
    utimesSync(path, THEN, THEN);
    return pathToFileURL(path);
  }

  test.for([
    [true, -1000, 'theirs'],
    [true, 0, 'ours'],
    [true, 1000, 'ours'],
    [false, -1000, 'ours'],
    [false, 1000, 'theirs'],
  ])('asking whether it changed (%s) since %i ms after its date leaves %s', async ([changed, later, out]) => {
    const dir = tempDir({ out: 'ours' });
    const timeCondition = { changed, since: new Date(THEN.getTime() + later) };
    const result = await download(await serveOld(), join(dir, 'out'), { timeCondition });
    expect([filesIn(dir), result.unchanged, result.response.unchanged]).toEqual([
      { out },
      out === 'ours',
      out === 'ours',
    ]);
  });

  test("the file gets the server's time", async () => {
    const { path } = await download(await serveOld(), join(tempDir(), 'out'), { useServerTime: true });
    expect(statSync(path).mtime).toEqual(THEN);
  });
});
