import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BadFormatError } from '../../../src/lib/errors/index.js';
import { findServerName } from '../../../src/lib/fetch/download/server-name.js';
import { createCookieJar, TransferError } from '../../../src/lib/fetch/index.js';
import { bypassesProxy, chooseProxy } from '../../../src/lib/fetch/request/proxy.js';
import { parseUrl } from '../../../src/lib/fetch/request/url.js';
import { hideTraceSecrets, quoteUrl } from '../../../src/lib/fetch/secrets.js';
import { textOf, valueOrRefusal } from '../../support/http.js';

describe('no_proxy', () => {
  test.for([
    ['a.test', '*', true],
    ['a.test', 'b.test, A.test', true],
    ['x.a.test', '.a.test', true],
    ['a.test.', '*.a.test', true],
    ['xa.test', 'a.test', false],
    ['a.test', '', false],
    ['10.1.2.3', '10.0.0.0/8', true],
    ['11.1.2.3', '10.0.0.0/8', false],
    ['192.0.2.129', '192.0.2.128/25', true],
    ['192.0.2.127', '192.0.2.128/25', false],
    ['10.1.2.3', '2.3', false],
    ['10.1.2.3', '10.1.2.3/33', false],
    ['fd00::1', 'fd00::/8', true],
    ['::1', '[0:0::1]', true],
    ['::1', '0.0.0.0/0', false],
  ])('%s in %j is %s', ([host, list, expected]) => expect(bypassesProxy(host, list)).toBe(expected));

  test('takes any list', () => {
    const lists = textOf('10.0.0.0', '::', '/', '8', '999', '[', ']', ',', '%');
    fc.assert(
      fc.property(
        fc.constantFrom('10.0.0.1', '::1', 'a'),
        lists,
        (host, list) => void expect(bypassesProxy(host, list)).toBeTypeOf('boolean'),
      ),
    );
  });
});

test.for([
  ['http', { http_proxy: 'p.test' }, {}, 'http://p.test:1080/'],
  ['http', { HTTP_PROXY: 'p.test' }, {}, undefined],
  ['https', { http_proxy: 'p.test' }, {}, undefined],
  ['https', { HTTPS_PROXY: 'p.test:80', ALL_PROXY: 'q.test' }, {}, 'http://p.test/'],
  ['ftp', { all_proxy: 'socks5h://q.test' }, {}, 'socks5h://q.test:1080'],
  ['http', { http_proxy: 'p.test' }, { proxy: '' }, undefined],
  ['http', { NO_PROXY: 'a.test' }, { proxy: 'p.test' }, undefined],
  ['http', { no_proxy: 'a.test' }, { proxy: 'https://p.test', noProxy: '' }, 'https://p.test/'],
])('the proxy for %s under %j and %j is %s', ([scheme, env, options, expected]) =>
  expect(chooseProxy(new URL(`${scheme}://a.test`), options, env)?.href).toBe(expected),
);

describe('URLs', () => {
  test.for([
    ['a.test:81?x', 'http://a.test:81/?x', '/?x'],
    ['ftp.a.test/f', 'ftp://ftp.a.test/f', '/f'],
    ['HTTP://u:p@a.test/x/../y z/..#f', 'http://a.test/', '/'],
    ["http://a.test/{ë}?q='", 'http://a.test/%7B%C3%AB%7D?q=%27', "/{%C3%AB}?q='"],
  ])('%s', ([text, href, target]) => expect(parseUrl(text)).toMatchObject({ url: { href }, target }));

  test.for(['', 'http:///x', 'http://a.test\\@b.test/', 'http://a.test/\r\nX: 1'])('%j is refused', (text) =>
    expect(() => parseUrl(text)).toThrow(TransferError),
  );

  test('give a target that is safe on a request line, or are refused', () => {
    const texts = textOf('http://', 'file:', 'a', '/', '..', '?', '#', '@', ':', ' ', '%', '\n', 'é');
    fc.assert(
      fc.property(
        texts,
        (text) =>
          void expect(valueOrRefusal(() => parseUrl(`http://a${text}`).target, TransferError) ?? '/').toMatch(
            /^\/[!-~]*$/,
          ),
      ),
    );
  });

  test.for([
    'http://u:hush@a.test/x@y',
    'u:hush@a.test',
    'http://u:a/hush@a.test',
    'http://a.test/?X-Amz-Signature=hush',
  ])('%s is quoted without its secret', (text) => expect(quoteUrl(text)).toMatch(/^(?!.*hush).*a\.test/));
});

test.for([
  'PASS hush',
  'A002 LOGIN ann hush',
  'AUTH PLAIN hush',
  'hush==',
  'proxy-authorization: Basic hush',
])('a trace hides %j', (text) => expect(hideTraceSecrets({ kind: 'sent', text }).text).not.toContain('hush'));

describe("a server's file name", () => {
  test.for([
    ['attachment; filename="a \\"b\\"; c.txt"', 'a _b_; c.txt'],
    ['attachment;FILENAME=a b.txt; size=1', 'a b.txt'],
    ["attachment; filename*=UTF-8''%E2%82%AC%2F%C3%AB.txt; filename=e.txt", 'ë.txt'],
    ["attachment; filename*=iso-8859-1'en'%EB", 'ë'],
    ['attachment; filename="C:\\dir\\x.exe"', 'x.exe'],
    ['attachment; filename=.npmrc', 'npmrc'],
    ['attachment; filename=NUL.txt', '_NUL.txt'],
    ['attachment; filename=".."', undefined],
    ['inline', undefined],
  ])('%s gives %s', ([header, name]) => expect(findServerName(header)).toBe(name));

  test('is always plain', () => {
    const names = textOf('"', '/', '\\', '.', ' ', '%2f', '%00', 'a', '-', ';');
    const starts = fc.constantFrom('filename=', "filename*=utf-8''");
    fc.assert(
      fc.property(
        starts,
        names,
        (start, name) => void expect(findServerName(start + name) ?? 'a').toMatch(/^(?![.-])[^/\\\0]+$/),
      ),
    );
  });
});

describe('a cookie jar', () => {
  test('keeps to domains, paths and secure connections', async () => {
    const jar = await createCookieJar();
    for (const header of [
      'wide=1; Domain=a.co.uk',
      'host=1',
      'suffix=1; Domain=co.uk',
      'deep=1; Path=/x',
      'safe=1; Secure',
    ])
      jar.store(header, 'https://www.a.co.uk/');
    const copy = await createCookieJar();
    copy.load(String(jar));
    const urls = [
      'http://www.a.co.uk/',
      'https://www.a.co.uk/x/y',
      'https://sub.www.a.co.uk/',
      'https://b.co.uk/',
    ];
    for (const each of [jar, copy])
      expect(urls.map((url) => each.headerFor(url))).toEqual([
        'wide=1; host=1',
        'deep=1; wide=1; host=1; safe=1',
        'wide=1',
        '',
      ]);
  });

  test('takes no cookie that is too large, or that its file could not hold', async () => {
    const jar = await createCookieJar();
    for (const header of ['a=1; Path=/x\ty', 'b=1\t2', `c=${'x'.repeat(4096)}`, 'kept=1'])
      jar.store(header, 'http://a.test/');
    expect(String(jar).match(/^a\.test.*/gm)).toEqual(['a.test\tFALSE\t/\tFALSE\t0\tkept\t1']);
  });

  test('forgets a cookie after its Max-Age', async () => {
    const jar = await createCookieJar();
    jar.store('a=1; Max-Age=60', 'http://a.test/');
    const before = jar.headerFor('http://a.test/');
    vi.useFakeTimers({ now: Date.now() + 61_000, toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    expect([before, jar.headerFor('http://a.test/')]).toEqual(['a=1', '']);
  });

  test('reads any text into a safe header, or refuses it', async () => {
    const tails = textOf(
      '\t',
      '\n',
      '\r',
      '\0',
      'x',
      '0',
      '99999999999999999',
      '=',
      'é',
      'Set-Cookie: a=b; Domain=a.test',
    );
    await fc.assert(
      fc.asyncProperty(tails, async (tail) => {
        const jar = await createCookieJar();
        valueOrRefusal(() => jar.load(`a.test\tFALSE\t/\tFALSE\t0\t${tail}`), BadFormatError);
        expect(jar.headerFor('http://a.test/')).toMatch(/^[ -~\x80-\xff]*$/);
      }),
    );
  });
});
