import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deleteJson, editJsonFile, queryJson, setJson } from '../../../src/lib/json/index.js';
import { savedForms, tempDir } from '../../support/files.js';

describe('queryJson', () => {
  const text = `// mine
    {"b": 1.50, "2": 12345678901234567890, "1": null, "deps": {"a.b": "x\\ty", "*": 1, "@s/p:q": []},
     "list": [{"id": 1}, {"other": 2}, {"id": 3},], "b": 1e400, /* last */}`;

  test.for([
    ['2', ['12345678901234567890']],
    ['1', ['null']],
    ['b', ['1e400']],
    ['deps["a.b"]', ['x\ty']],
    [".deps['a.b']", ['x\ty']],
    ['deps[a.b]', ['x\ty']],
    ['deps["*"]', ['1']],
    ['deps.@s/p:q.*', []],
    ['list.0.id', ['1']],
    ['list[-1]', ['{\n  "id": 3\n}']],
    ['list.*.id', ['1', '3']],
    ['.list[].id', ['1', '3']],
  ])('%s', ([path, values]) => expect(queryJson(text, path, { raw: true })).toEqual(values));

  test.for(['none', 'list.3', 'list.length', 'b.x', 'b.*', 'list.*.none', 'constructor'])(
    '%s is missing',
    (path) => expect(() => queryJson(text, path)).toThrow(`has nothing at ${path}`),
  );

  test.for(['a..b', 'a[', 'a.', 'a["\\x"]'])('%s is no path', (path) =>
    expect(() => queryJson('{}', path)).toThrow(/not a path/),
  );

  test('keeps order and digits, and reads a document on each line', () => {
    expect(queryJson('{"2": 1.0, "1": [ ]}\n{"3": -0}\r\n', '.', { indent: 0 })).toEqual([
      '{"2":1.0,"1":[]}',
      '{"3":-0}',
    ]);
  });

  test.for([
    ['', 'line 1, column 1: expected a value'],
    ['{\r\n  "a": 1\r\n  "b": 2}', "line 3, column 3: expected ','"],
    ['{"a": 1} 2', 'line 1, column 10: expected nothing more'],
    ['{}\n{}\n{"a": [1', "line 3, column 9: expected ']'"],
    ['<html>', 'line 1, column 1: this is not JSON'],
    ['{}\n}', 'line 2, column 1: expected a value'],
  ])('%j is not JSON', ([bad, message]) => expect(() => queryJson(bad, '.')).toThrow(message));

  test('indents as JSON.stringify does', () => {
    fc.assert(
      fc.property(
        fc.jsonValue(),
        (value) =>
          void expect(queryJson(JSON.stringify(value), '')).toEqual([JSON.stringify(value, null, 2)]),
      ),
    );
  });
});

describe('setJson', () => {
  test.for([
    ['{ "a" :1.0 , "b":[1,  2] } // c', 'a', '{ "a" :9 , "b":[1,  2] } // c'],
    ['{"a":1,"a":2}', 'a', '{"a":1,"a":9}'],
    ['[{"a":1},{}]', '*.a', '[{"a":9},{"a":9}]'],
    ['{"a":1}', 'b.0.c', '{"a":1,"b":[{"c":9}]}'],
    ['{ "a": 1 }', '["b.c"]', '{ "a": 1, "b.c": 9 }'],
    ['{\n  "a": [1, 2]\n}', 'a.2', '{\n  "a": [1, 2, 9]\n}'],
    ['{\r\n\t"a": [1,2] // c\r\n}', 'b.c', '{\r\n\t"a": [1,2], // c\r\n\t"b": {\r\n\t\t"c": 9\r\n\t}\r\n}'],
    ['{\n  "a": 1,\n  // c\n}', 'b', '{\n  "a": 1,\n  "b": 9,\n  // c\n}'],
    ['{\n    "a": {}\n}\n', 'a.b', '{\n    "a": {\n        "b": 9\n    }\n}\n'],
    ['{ // c\n}', 'a', '{ // c\n  "a": 9\n}'],
  ])('%j at %s', ([text, path, result]) => expect(setJson(text, path, '9')).toBe(result));

  test('a new member of an indented document is laid out as JSON.stringify would', () => {
    const record = fc.dictionary(fc.constantFrom('a', 'b', 'c'), fc.jsonValue());
    fc.assert(
      fc.property(record, fc.jsonValue(), fc.constantFrom('\t', 2, 0), (inner, value, unit) => {
        const show = (data) => JSON.stringify(data, null, unit);
        expect(setJson(show({ inner }), 'inner.x.y', show(value))).toBe(
          show({ inner: { ...inner, x: { y: value } } }),
        );
      }),
    );
  });

  test.for([
    ['{"a": 1}', 'a.b', '9', /a is neither/],
    ['[1]', '5', '9', /next item would be 1/],
    ['{}', 'a.*', '9', /a is missing/],
    ['[]', '*', '9', /nothing at/],
    ['{}', 'a', 'text', /the new value, line 1/],
    ['{}\n{}', 'a', '9', /expected nothing more/],
  ])('%j at %s is refused', ([text, path, json, message]) =>
    expect(() => setJson(text, path, json)).toThrow(message),
  );

  test('a file stays as it was saved, and is not written for nothing', async () => {
    const [before, after] = ['é', 'ü'].map((value) => savedForms(`{\n"a": "${value}"\n}\n`));
    const dir = tempDir(before);
    const edit = (text) => setJson(text, ['a'], '"ü"');
    for (const form of Object.keys(before)) {
      const path = join(dir, form);
      expect(await editJsonFile(path, edit)).toBe(true);
      const { ino } = statSync(path);
      expect([await editJsonFile(path, edit), statSync(path).ino]).toEqual([false, ino]);
      expect(readFileSync(path)).toEqual(after[form]);
    }
  });
});

describe('deleteJson', () => {
  test.for([
    ['{ "a": 1, "b": 2 }', 'a', '{ "b": 2 }'],
    ['{ "a": 1, "b": 2 }', 'b', '{ "a": 1 }'],
    ['{"a":1,"b":2,"a":3}', 'a', '{"b":2}'],
    ['[{"a":1},{"b":[1, 2]}]', '*.b.*', '[{"a":1},{"b":[]}]'],
    ['{\r\n "a": 1, // of a\r\n "b": 2 // of b\r\n}', 'b', '{\r\n "a": 1 // of a\r\n}'],
    ['{ // mine\n "a": 1,\n}', 'a', '{ // mine\n}'],
  ])('%j at %s', ([text, path, result]) => expect(deleteJson(text, path)).toBe(result));

  test('leaves what JSON.stringify would write', () => {
    fc.assert(
      fc.property(
        fc.array(fc.jsonValue(), { minLength: 1 }),
        fc.nat(),
        fc.constantFrom('\t', 0),
        (items, n, unit) => {
          const [at, show] = [n % items.length, (list) => JSON.stringify({ list }, null, unit)];
          expect(deleteJson(show(items), ['list', at])).toBe(show(items.toSpliced(at, 1)));
        },
      ),
    );
    expect(() => deleteJson('{}', 'a')).toThrow('has nothing at a');
  });
});
