import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UsageError } from '../../../src/cli/errors.js';
import { parseField } from '../../../src/cli/fetch/form.js';
import { indentJson } from '../../../src/cli/fetch/indent-json.js';
import { parseNetrc } from '../../../src/cli/fetch/netrc.js';
import { expandPattern } from '../../../src/cli/fetch/url-patterns.js';
import { compileWriteOut } from '../../../src/cli/fetch/write-out.js';
import { textOf, valueOrRefusal } from '../../support/http.js';

const expand = (pattern) => [...expandPattern(pattern)].map(({ text }) => text);
const quote = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`;

test.for([
  ['{a,b}[y-z]', ['ay', 'az', 'by', 'bz']],
  ['[098-102:2]', ['098', '100', '102']],
  ['{,a\\,b}', ['', 'a,b']],
  ['[::1]/?a[]=1&f[name]={}', ['[::1]/?a[]=1&f[name]={}']],
])('the pattern %s', ([pattern, urls]) => expect(expand(pattern)).toEqual(urls));

test('a pattern is refused when it runs backwards or is too large', () => {
  expect(() => expandPattern('[9-1]')).toThrow(UsageError);
  expect(() => expandPattern('[1-1001][1-1000]')).toThrow(/limit on the URLs .*1,000,000/);
});

test('any text is itself once its brackets are escaped, and otherwise expands or is refused', () => {
  fc.assert(
    fc.property(textOf('{', '}', '[', ']', ',', '1-3', ':', '0', 'a'), (text) => {
      expect(expand(text.replace(/[[\]{}]/g, '\\$&'))).toEqual([text]);
      expect(valueOrRefusal(() => expand(text), UsageError)).not.toEqual([]);
    }),
  );
});

test('a form field takes any quoted words, and other text parses or is refused', () => {
  const words = textOf('"', '\\', ';', 'type=', ' ', 'a', '@');
  fc.assert(
    fc.property(words, words, (content, filename) => {
      expect(parseField(`@${quote(content)};filename=${quote(filename)}`)).toMatchObject({
        source: '@',
        content,
        filename,
      });
      valueOrRefusal(() => parseField(content), UsageError);
    }),
  );
});

test('.netrc skips macros and comments, and takes any quoted password', () => {
  fc.assert(
    fc.property(textOf('"', '\\', ' ', '#', 'machine', 'a'), (password) => {
      const text = `macdef x\nmachine no\n\n# machine no\nmachine A login b password ${quote(password)}\r\ndefault login c`;
      expect(parseNetrc(text)).toEqual([{ machine: 'a', login: 'b', password }, { login: 'c' }]);
      expect(parseNetrc(password)).toBeInstanceOf(Array);
    }),
  );
});

test('JSON is indented as JSON.stringify does it', () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
      for (const space of [0, '\t'])
        expect(indentJson(JSON.stringify(value, null, space))).toBe(`${JSON.stringify(value, null, 2)}\n`);
    }),
  );
});

test('-w fills in any format', () => {
  const outcome = { task: { url: 'u', number: 0 }, status: 7, retries: 0, totalTime: 1500 };
  expect(compileWriteOut('%{http_code}\\t%{time_total}%{stderr}%{exitcode} 100%')(outcome)).toEqual({
    stdout: '000\t1.500000',
    stderr: '7 100%',
  });
  expect(JSON.parse(compileWriteOut('%{json}')(outcome).stdout)).toMatchObject({
    exitcode: 7,
    time_total: 1.5,
    content_type: null,
  });
  const formats = textOf('%', '%{', '}', '%header{', 'url', 'onerror', 'constructor', '\\', 'n');
  fc.assert(
    fc.property(
      formats,
      (format) => void expect(compileWriteOut(format, () => {})(outcome).stdout).not.toContain('undefined'),
    ),
  );
});
