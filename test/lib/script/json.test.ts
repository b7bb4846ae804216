import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseJson } from '../../../src/lib/script/runtime/json/read.js';
import { updateJson } from '../../../src/lib/script/runtime/json/update.js';
import { formatJson } from '../../../src/lib/script/runtime/json/write.js';
import { attempt, mistakes, outcome, output } from './support.js';

const TEXT =
  '{"version":"1.2","10":1.50,"2":12345678901234567890,"__proto__":-0,"list":[1,"a",null,{"on":true}]}';
const DOC = `Json doc = ParseJson(\`${TEXT}\`);`;

test('a change keeps the other members, their order and their digits', async () => {
  expect(await output(`${DOC} doc["version"] := "2"; Output ToJson(doc);`)).toBe(TEXT.replace('1.2', '2'));
});

test.for([
  [
    'Output doc["version"], " ", doc["10"], " ", doc["list"], " ", [doc["version"]];',
    '1.2 1.50 [1,"a",null,{"on":true}] ["1.2"]',
  ],
  ['Text t = doc["version"]; Number n = doc["10"]; Output Split(t, "."), n;', '["1", "2"]1.5'],
  ['Output doc["10"] * 2, "v" + doc["version"], doc["10"] > 1, doc["10"] - doc["list"][0];', '3v1.2True0.5'],
  [
    'Output doc["10"] = 1.5, doc["10"] = "1.50", doc["list"][2] = Null, doc["list"] = doc, doc = doc;',
    'TrueFalseTrueFalseTrue',
  ],
  [
    'Output doc["2"] = ParseJson("12345678901234567891"), doc["2"] = ParseJson("1234567890123456789e1");',
    'FalseTrue',
  ],
  ['If doc["list"][3]["on"] Then Write(doc["version"]); EndIf;', '1.2'],
  ['Over doc As key Do Write(JsonKind(doc[key]) + " "); EndOver;', 'string number number number array '],
  ['Over doc["list"] As item Do Append(doc["list"], item); EndOver; Output Length(doc["list"]);', '8'],
  [
    'Json j = {"a" -> [1, "b", {}], "t" -> \'2024-01-02\'}; Point p = {1, 2}; j["p"] := p; Output j;',
    '{"a":[1,"b",{}],"t":"2024-01-02","p":{"x":1,"y":2}}',
  ],
  ['Json j = {"x" -> 3}; Point p = j; Map Of Number m = j; Output p, m;', '{x -> 3, y -> 0}{"x" -> 3}'],
  [
    'Type R = { Text version, Json list, Json none }; R r = doc; r.list[0] := 2; Output ToJson(r), doc["list"][0];',
    '{"version":"1.2","list":[2,"a",null,{"on":true}],"none":null}1',
  ],
  [
    'Json copy = doc; copy["list"][3]["on"] := 0; Json got = Get(doc, "list"); got[0] := 5; Output doc["list"];',
    '[1,"a",null,{"on":true}]',
  ],
  ['Function Clear(Ref Json j) Begin j := []; End; Clear(doc["list"]); Output doc["list"];', '[]'],
  ['Output Reverse(doc["list"])[2], Join(ParseJson(`["a", "b"]`), "+");', 'aa+b'],
  ['Output doc["verson"];', "IllegalArgumentError: the JSON object has no member 'verson'"],
  ['doc["list"][4] := 1;', 'IllegalArgumentError: there is no item at index 4'],
  ['Output doc[0];', 'ClassCastError: expected a JSON array, found a JSON object'],
  ['Json j; j["a"] := 1;', 'ClassCastError: expected a JSON object, found a JSON null'],
  ['Number n = doc["version"];', 'ClassCastError: expected Number, found a JSON string'],
  ['Number[] n = doc["list"];', "ClassCastError: expected Number at '1', found a JSON string"],
])('%s', async ([statements, expected]) => {
  expect(await outcome(`${DOC} ${statements}`)).toBe(expected);
});

test.for([
  ['Output doc.version;', "Json has no field 'version'"],
  ['Output doc[True];', 'Logical cannot be an index'],
  ['Output doc["a"] + doc["b"];', "'+' does not work on Json and Json"],
  ['WriteFile("f", doc);', 'expected Bytes, found Json'],
  ['doc["a"] := StartStopwatch();', 'expected Json, found Stopwatch'],
  ['Output Slice(doc, 1);', "'Slice' does not take Json"],
])('%s is a mistake', async ([statement, message]) => {
  expect(await mistakes(`${DOC} ${statement}`)).toEqual([message]);
});

test("a script's own Json and Null hide the built-in ones, whose routines leave others their context", async () => {
  const source = `Type Json = { Number n }; Const Json Null = {1};
    Number got = Get({"a" -> 2}, "a", 0); Number read = Get(FromJson(\`{"a": 3}\`), "a", 0);
    Output Null, got, read, ParseJson("[4]")[0];`;
  expect(await output(source)).toBe('{n -> 1}234');
});

test('a map keeps the order of keys that are whole numbers', async () => {
  expect(await output('Map Of Number m = FromJson(`{"b":1,"2":2,"1":3}`); Output ToJson(m);')).toBe(
    '{"b":1,"2":2,"1":3}',
  );
});

test.for([
  [
    'Number[] n = FromJson("[1, 1234567890123456789, 9007199254740993]");',
    /cannot hold 1234567890123456789 at '1', which became 1234567890123456768/,
  ],
  ['Number n = ParseJson("1234567890123456800");', /cannot hold 1234567890123456800/],
  ['Number n = FromJson("-1e999");', /cannot hold -1e999, which became -Infinity/],
  ['Output ToJson([Infinity, Infinity]);', /JSON has no Infinity/],
  ['Number[] n = FromJson("[9007199254740992, 1e21, 0.1234567890123456789]");', undefined],
  ['Point p = FromJson(`{"id": 1234567890123456789}`);', undefined],
])('%s warns only of a number that changed, and once', async ([source, warning]) => {
  const { stderr, status } = await attempt(source);
  expect(status).toBe(0);
  expect(stderr.split('\n').slice(0, -1)).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.for([
  ['{\r\n  "a": 1,\r\n}', "expected a key in double quotes at line 3, column 1, found '}'"],
  ['["😀" 2]', "expected ',' or ']' at line 1, column 6, found '2'"],
  ['\ufeff{"a" 1}', "expected ':' at line 1, column 6, found '1'"],
  ['"C:\\users"', "at line 1, column 4, found '\\u'"],
  ['"a\nb"', 'expected the closing quote at line 1, column 3, found a line break'],
  ['', 'expected a value at line 1, column 1, found the end'],
  ['[NaN]', "found 'NaN'"],
  ['1\n2', 'expected nothing more at line 2, column 1'],
  ['['.repeat(100_000), 'the JSON is nested too deeply'],
])('mistake %# gives its place', ([text, message]) => {
  expect(() => parseJson(text)).toThrow(message);
});

test('the reader and the writer agree with JavaScript on what is JSON and what it means', () => {
  const read = (parse) => {
    try {
      return parse();
    } catch {
      return 'refused';
    }
  };
  const property = fc.property(
    fc.json({ stringUnit: 'binary' }),
    fc.nat(),
    fc.constantFrom('', ...'"\\,:[]{}-.e0 \n\tu'),
    (valid, at, put) => {
      expect(formatJson(parseJson(valid), '  ')).toBe(JSON.stringify(JSON.parse(valid), undefined, 2));
      const text = valid.slice(0, at % valid.length) + put + valid.slice((at % valid.length) + 1);
      expect(read(() => JSON.parse(formatJson(parseJson(text))))).toEqual(read(() => JSON.parse(text)));
    },
  );
  fc.assert(property, { numRuns: 1000 });
});

const SAVED =
  '\ufeff{\r\n\t"name": "caf\\u00e9",\r\n\r\n\t"version" : "1",\r\n\t"files": ["a", {"b":  1}, 1.0]\r\n}\r\n';

test.for([
  ['', '', ''],
  ['doc["version"] := "2";', '"1"', '"2"'],
  ['doc["files"][2] := 1;', '1.0', '1'],
  ['Append(doc["files"], "c");', '1.0]', '1.0, "c"]'],
  ['RemoveAt(doc["files"], 0);', '"a", ', ''],
  ['Delete(doc, "version");', '\t"version" : "1",\r\n', ''],
  ['doc["bin"] := {"x" -> "y"};', '1.0]', '1.0],\r\n\t"bin": {\r\n\t\t"x": "y"\r\n\t}'],
])('UpdateJson keeps the layout after: %s', async ([change, old, edited]) => {
  const source = `Program(Text text) Json doc = ParseJson(text); Begin ${change} Write(UpdateJson(text, doc)); End;`;
  expect((await attempt(source, { parameters: { text: SAVED } })).stdout).toBe(SAVED.replace(old, edited));
});

test('UpdateJson always gives the new value', () => {
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, 'a', null),
      fc.array(tie('json'), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom('a', 'b', '', '0', '*', 'a.b'), tie('json')),
    ),
  }));
  const property = fc.property(json, json, fc.constantFrom('', '  '), (old, value, indent) => {
    const text = updateJson(JSON.stringify(old, undefined, indent), parseJson(JSON.stringify(value)));
    expect(formatJson(parseJson(text))).toBe(JSON.stringify(value));
  });
  fc.assert(property, { numRuns: 1000 });
});
