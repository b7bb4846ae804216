import { test } from 'vitest';
import { exerciseGroup } from '../support.js';

const ILLEGAL = /^IllegalArgumentError/;

test('maths', () =>
  exerciseGroup('Maths', [
    ['Pi | Infinity | Abs(-2) | Sign(-2)', '3.14159265358979 Infinity 2 -1'],
    ['Floor(-1.5) | Ceil(-1.5) | Trunc(-1.5) | Round(-1.5) | Round(2.5)', '-2 -1 -1 -2 3'],
    ['Round(1.005, 2) | Round(1250, -2) | Fixed(2, 2) | Fixed(-0.001, 1)', '1.01 1300 2.00 0.0'],
    ['Fixed(1e21, 1)', '1000000000000000000000.0'],
    ['Sqrt(9) | Ln(Exp(2)) | Log10(1000) | Log2(8)', '3 2 3 3'],
    ['Sin(180) | Sin(-30) | Cos(60) | Cos(90) | Tan(45)', '0 -0.5 0.5 0 1'],
    ['Asin(0.5) | Acos(0.5) | Atan(1) | Atan2(1, -1)', '30 60 45 135'],
    ['BitAnd(12, 10) | BitOr(2 ^ 40, 1) | BitXor(12, 10)', '8 1099511627777 6'],
    ['Floor(Random()) | RandomInteger(-3, -3)', '0 -3'],
    ['ToNumber(" -1.5e1 ") | ToNumber("0xff") | IsNumber("") | IsNumber("1,5")', '-15 255 False False'],
    ['ToNumber("1x")', "BadFormatError: '1x' is not a number"],
    ...['Sqrt(-1)', 'Ln(0)', 'Tan(90)', 'Asin(2)', 'BitOr(0.5, 1)', 'RandomInteger(2, 1)'].map((call) => [
      call,
      ILLEGAL,
    ]),
  ]));

test('text', () =>
  exerciseGroup('Text', [
    ['ToText([1]) + "!" | Length("a😀b") | Slice("a😀b", 1, -1) | Slice("abc", -1)', '[1]! 3 😀 c'],
    ['IndexOf("😀aa", "a") | IndexOf("😀aa", "a", 2) | IndexOf("a", "b")', '1 2 -1'],
    ['Contains("abc", "b") | StartsWith("abc", "b") | EndsWith("abc", "c")', 'True False True'],
    ['Upper("é") | Lower("É") | Trim(" a\\n") | RepeatText("ab", 2)', 'É é a abab'],
    ['PadLeft("7", 3, "0") | PadRight("😀", 2, ".") | Replace("a.a", "a", "$&")', '007 😀. $&.$&'],
    ['Split("a,,b", ",") | Words(" a  b ") | Lines("a\\r\\nb\\n")', '["a", "", "b"] ["a", "b"] ["a", "b"]'],
    ['Join(Characters("a😀"), "-") | CodeOf("😀") | CharacterOf(65)', 'a-😀 128512 A'],
    ...['Split("a", "")', 'PadLeft("", 2, "ab")', 'Slice("a", 0.5)', 'CodeOf("")'].map((call) => [
      call,
      ILLEGAL,
    ]),
  ]));

test('patterns', () =>
  exerciseGroup('Patterns', [
    ['Matches("a1", "\\\\d") | Match("a1", "(b)?(\\\\d)") | Match("a", "b")', 'True ["1", "", "1"] []'],
    ['MatchAll("1 22", "\\\\d+") | ReplaceMatches("ab ab", "(a)(b)", "$2$1")', '["1", "22"] ba ba'],
    [
      'Matches("A", "a", "i") | Match("a\\nb", "a.b", "s") | MatchAll("a\\nb", "^.", "mm")',
      'True ["a\\nb"] ["a", "b"]',
    ],
    [
      'ReplaceMatches("aA", "a", "-", "i") | MatchGroups("a1 b", `(\\w)(\\d)?`)',
      '-- [["a1", "a", "1"], ["b", "b", ""]]',
    ],
    ['Matches("", "", "g")', "IllegalArgumentError: 'g' is not a flag of a pattern"],
    ['Matches("", "(")', "IllegalArgumentError: '(' is not a pattern: unterminated group"],
  ]));

test('bytes', () =>
  exerciseGroup('Bytes', [
    ['ToBytes("é") | Length(ToBytes("é")) | Slice(ToBytes([1, 2, 3]), 1)', 'c3a9 2 0203'],
    ['ToHex("A") | ToBase64("A") | Decode(FromHex("C3A9")) | Decode(FromBase64("QQ"))', '41 QQ== é A'],
    ['Decode(ToBytes([255]))', /^DecodeError/],
    ['ToBytes([256])', ILLEGAL],
    ['FromHex("abc")', /Error: .*hex/],
  ]));

test('arrays', () =>
  exerciseGroup(
    'Arrays',
    [
      ['Unique(["b", "a", "b"]) | Unique([[1], [2], [1]])', '["b", "a"] [[1], [2]]'],
      ['Length(a) | Last(a) | Slice(a, 1) | Reverse(a) | Sum(a)', '3 2 [1, 2] [2, 1, 3] 6'],
      ['Repeat("x", 2) | Range(1, 0) | Range(1, 0, -0.5)', '["x", "x"] [] [1, 0.5, 0]'],
      ['Append(a, 4); Insert(a, 0, 5); Output RemoveAt(a, 1), Pop(a), a;', '34[5, 1, 2]'],
      ['IndexOf([[1], [2]], [2]) | Contains(a, 7)', '1 False'],
      ['Sort([10, 9]) | Sort(["bb", "c", "aa"], ByLength) | a', '[9, 10] ["c", "bb", "aa"] [3, 1, 2]'],
      [`Compare("a", "b") | Min(1, 2) | Max('09:00', '10:00') | Min(a) | Max(a)`, '-1 1 10:00:00 1 3'],
      ...['Max(Slice(a, 3))', 'RemoveAt(a, 3)', 'Insert(a, 4, 0);', 'Repeat(0, -1)'].map((call) => [
        call,
        ILLEGAL,
      ]),
    ],
    'Number[] a = [3, 1, 2]; Function Number ByLength(Text x, Text y) Begin Return Length(x) - Length(y); End;',
  ));

test('maps', () =>
  exerciseGroup(
    'Maps',
    [
      ['Length(m) | Has(m, "1") | Get(m, "1", 9) | Get(m, "c", 9)', '2 True 0 9'],
      ['Keys(m) | Values(m)', '["b", "1"] [2, 0]'],
      ['Delete(m, "b"); Delete(m, "c"); Output m;', '{"1" -> 0}'],
    ],
    'Map Of Number m = {"b" -> 2, "1" -> 0};',
  ));

test('heaps', () =>
  exerciseGroup(
    'Heaps',
    [
      ['Heap Of Text h; Push(h, "a"); Push(h, "c"); Push(h, "b"); Output Pop(h), Top(h), Length(h);', 'cb2'],
      ['Items(MakeHeap(Least, [2, 3, 1]))', '[1, 2, 3]'],
      ['Top(MakeHeap(Least))', 'IllegalArgumentError: the heap is empty'],
    ],
    'Function Number Least(Number a, Number b) Begin Return b - a; End;',
  ));

test('JSON', () =>
  exerciseGroup(
    'JSON',
    [
      ['ToJson(r)', '{"name":"a","when":"2024-01-02","data":"aGk=","tags":{"k":[true]}}'],
      ['R back = FromJson(ToJson(r, 2)); Output back = r;', 'True'],
      ['Point p = FromJson("{\\"x\\": 1, \\"y\\": null, \\"z\\": 3}"); Output p;', '{x -> 1, y -> 0}'],
      ['Number n = FromJson("{\\"a\\": [4, 5]}", "a.1"); Output n;', '5'],
      ['Number n = FromJson("[]", "length");', "ClassCastError: the JSON has nothing at 'length'"],
      [
        'Point[] p = FromJson("[{\\"x\\": \\"1\\"}]");',
        "ClassCastError: expected Number at '0.x', found a JSON string",
      ],
      ['Number n = FromJson("{");', /^BadFormatError: the text is not JSON/],
      ['JsonKind(j) | JsonKind(j["list"]) | JsonKind(j["n"]) | JsonKind(Null)', 'object array number null'],
      ['Length(j) | Length(j["list"]) | Keys(j)', '2 2 ["n", "list"]'],
      ['Has(j, "n") | Has(j, "x") | Has(Null, "x")', 'True False False'],
      ['Get(j, "n") | Get(j, "x", 5) | Get(Get(j, "x"), "y")', '1.0 5 null'],
      ['Contains(j["list"], 1) | Contains(j["list"], "1") | Contains(j["list"][1], "b")', 'True False True'],
      [
        'Delete(j, "n"); Append(j["list"], [3]); Insert(j["list"], 0, Null); Output RemoveAt(j["list"], 1), j;',
        '1{"list":[null,"ab",[3]]}',
      ],
      ['Append(j, 1);', 'ClassCastError: expected a JSON array, found a JSON object'],
    ],
    `Type R = { Text name, Time when, Bytes data, Map Of Logical[] tags };
     R r = {"a", '2024-01-02', "hi", {"k" -> [True]}};
     Json j = ParseJson(\`{"n": 1.0, "list": [1, "ab"]}\`);`,
  ));
