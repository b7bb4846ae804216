import fc from 'fast-check';
import { parse } from 'yaml';
import { expect, test } from 'vitest';
import { compileScript } from '../../../../src/lib/script/index.js';
import { savedForms, tempDir } from '../../../support/files.js';
import { attempt, exerciseGroup, output } from '../support.js';

const quote = (text) => JSON.stringify(text).replace(/\\u(\w{4})/g, '\\u{$1}');
const TYPES = `Type Row = { Text firstName, Number n, Logical ok, Time day }; Type One = { Number a };
  Type Cells = Map Of Text;`;
const read = (type, text, rest = '') => `${type} rows = FromCsv(${quote(text)}${rest}); Output rows;`;

test('CSV', () => {
  const dir = tempDir({ 'a.csv': 'a\n1\n2' });
  return exerciseGroup(
    'CSV',
    [
      [
        read('Row[]', 'Day,x,First Name,OK,n\n2024-01-02,,"a ""b"",\r\nc",Yes, 1.5 \n\n \n,,,,\n,x,é,,\n'),
        `[{firstName -> "a \\"b\\",\\r\\nc", n -> 1.5, ok -> True, day -> '2024-01-02'}, ` +
          `{firstName -> "é", n -> 0, ok -> False, day -> '00:00:00'}]`,
      ],
      [read('Text[][]', 'a;"b,c,d"\r5" disk\r\n""\n;'), '[["a", "b,c,d"], ["5\\" disk"], [""], ["", ""]]'],
      [read('Cells[]', '\ufeffsep=|\n2|1||\na,b|c||'), '[{"2" -> "a,b", "1" -> "c"}]'],
      [read('Number[][]', '1→2', ', "→"'), '[[1, 2]]'],
      [read('Cells[]', ''), '[]'],
      ['Json rows = ParseCsv("b\\ta\\n1\\t2"); Output ToJson(rows);', '[{"b":"1","a":"2"}]'],
      [
        `Stream Of One rows = CsvRows("${dir}/a.csv"); Over rows As row Do Write(ToText(row.a)); EndOver;`,
        '12',
      ],
      [read('One[]', 'b,c'), "ClassCastError: the CSV has no column 'a'"],
      [read('One[]', 'a;b\n1,5x;2'), "ClassCastError: the CSV, row 2, column 'a': '1,5x' is not a number"],
      [
        read('One[]', 'a,b\n1,2\n3'),
        'BadFormatError: the CSV, row 3: the header has 2 cells, and this row 1',
      ],
      [read('One[]', 'a\n"1\n2'), 'BadFormatError: the CSV, row 2: a quote is not closed'],
      [read('Cells[]', 'a,a'), /two columns named 'a'/],
      [read('Text[]', 'a'), /Text cannot be a row of CSV/],
      [
        'Row[] rows = [{"a;b", 0.1, True, \'2024-01-02\'}]; Write(ToCsv(rows));',
        'firstName,n,ok,day\n"a;b",0.1,true,2024-01-02',
      ],
      [
        'Cells[] rows = [{"a" -> "1"}, {"b" -> "2"}]; Write(ToCsv(rows, "\\t") + ToCsv(rows, header -> False));',
        'a\tb\n1\t\n\t2\n1,\n,2',
      ],
      [
        'Json[] rows = FromJson(`[{"a": 1.50, "b": null}, {"b": [1]}]`); Write(ToCsv(rows));',
        'a,b\n1.50,\n,[1]',
      ],
      ['ToCsv([["a"]], "")', /separator cannot be empty/],
    ],
    TYPES,
  );
});

test('a large CSV file is read the same however it was saved', async () => {
  const forms = savedForms(`name;n\n${'"é😀\nx";1\n'.repeat(7000)}`);
  const dir = tempDir(forms);
  const script = await compileScript(`Type R = { Text name, Number n }; Program(Text path) Number sum; Begin
    Stream Of R rows = CsvRows(path);
    Over rows As row Do Assert(Words(row.name) = ["é😀", "x"]); sum := sum + row.n; EndOver; Output sum; End;`);
  for (const name of Object.keys(forms))
    expect(await output(script, { parameters: { path: `${dir}/${name}` } }), name).toBe('7000');
});

test('a CSV in a legacy code page keeps its bytes, and it and a number too long get a warning', async () => {
  const dir = tempDir({ a: Buffer.from('t,n\ncaf\xe9,12345678901234567891', 'latin1') });
  const { stdout, stderr } = await attempt(`Type R = { Text t, Number n };
    Stream Of R rows = CsvRows("${dir}/a"); Over rows As row Do Output ToBytes(row.t); EndOver;`);
  expect(stdout).toBe('636166e9\n');
  expect(stderr).toMatch(/is not UTF-8.*\n.*cannot hold exactly/);
});

const yaml = (type, text, path = '') =>
  `${type} value = FromYaml(${quote(text)}, "${path}"); Output ToJson(value);`;
const update = (text, changes) =>
  `Text t = ${quote(text)}; Json d = ParseYaml(t); ${changes} Write(UpdateYaml(t, d) + ".");`;
const BOMB = [...'bcdefghij'].map(
  (name, at) => `${name}: &${name} [${Array(9).fill(`*${'abcdefghi'[at]}`)}]`,
);

test('YAML', () =>
  exerciseGroup(
    'YAML',
    [
      [
        yaml(
          'Json',
          'on: no\r\n2: 1.10\r1: [12345678901234567890, 0x1F, ~, true, .inf]\n__proto__: |\n  a\n',
        ),
        '{"on":"no","2":1.10,"1":[12345678901234567890,31,null,true,".inf"],"__proto__":"a\\n"}',
      ],
      [
        yaml('Cells', 'x: &x {a: 1.10}\ny: &y {b: TRUE}\nz:\n  <<: *x\n  <<: *y\n  c: 007', 'z'),
        '{"a":"1.10","b":"TRUE","c":"007"}',
      ],
      [yaml('Logical[]', '---\n[yes, Off, true]\n---\n'), '[true,false,true]'],
      [
        update('a:    1.10 # one\r\nb:\r\n- [x,y]\r\n', 'd["a"] := "no"; d["b"][0][1] := 2;'),
        'a:    "no" # one\r\nb:\r\n- [x,2]\r\n.',
      ],
      [
        update(
          '# top\nm: 0644\nr: !Ref x\ne:\n\nl:\n  - a # first\n  - b\n  - c # last\ngone: 1\n',
          'RemoveAt(d["l"], 1); Delete(d, "gone"); d["new"] := ["1", "b\\nc"];',
        ),
        '# top\nm: 0644\nr: !Ref x\ne:\n\nl:\n  - a # first\n  - c # last\nnew:\n  - "1"\n  - |-\n    b\n    c\n.',
      ],
      [update('x: &x {a: 1}\nz:\n  <<: *x\n', 'd["z"]["a"] := 2;'), 'x: &x {a: 1}\nz:\n  <<: *x\n  a: 2\n.'],
      [update('x: &x 1\nz: *x\n', 'd["x"] := 2;'), /^UnsupportedError: .*alias/],
      [yaml('Number[]', '# nothing'), '[]'],
      [yaml('One', 'a: b'), /^ClassCastError: expected Number at 'a', found a YAML string/],
      [yaml('Json', 'a:\n\tb: 1'), /^BadFormatError: the YAML, line 2, column 1: tabs are not allowed/],
      [yaml('Json', 'a: 1\n"a": 2'), "BadFormatError: the YAML, line 2, column 1: 'a' is there twice"],
      [yaml('Json', 'a: *b'), /^BadFormatError: .*aliases/],
      [yaml('Json', '['.repeat(5000)), /^LimitError: the YAML: .*nesting/],
      [`UpdateYaml("${'- '.repeat(5000)}a\\n- b", ParseJson("1"))`, /^LimitError: the YAML: .*nesting/],
      [`ToYaml(ParseJson("${'['.repeat(900)}${']'.repeat(900)}"))`, /^LimitError: the YAML: .*nesting/],
      [yaml('Json', '&a [*a]'), /^LimitError/],
      [yaml('Json', `a: &a [1]\n${BOMB.join('\n')}`), /^BadFormatError: .*aliases/],
      [yaml('Json', '1\n---\n2'), 'BadFormatError: the YAML has 2 documents'],
      ['YamlDocuments("a: 1\\n---\\n---\\nb: 2 # two\\n---\\n")', '["a: 1\\n", "---\\nb: 2 # two\\n"]'],
      [
        'Write(ToYaml(ParseJson(`{"2": [1.10, {"a": []}], "1": "1:30", "n": 12345678901234567890, "t": "a\\nb\\n"}`)));',
        '"2":\n  - 1.10\n  - a: []\n"1": "1:30"\n"n": 12345678901234567890\nt: |\n  a\n  b',
      ],
    ],
    TYPES,
  ));

test('what YAML cannot carry over gets a warning', async () => {
  const { stderr } = await attempt('Json doc = FromYaml("a: !Ref b\\nmode: 0644");');
  expect(stderr).toMatch(/line 1, column 4: unresolved tag: !Ref\n.*0644 is read as 644/);
});

test('any document can be updated to any other', async () => {
  const script = await compileScript(`Program(Text a, Text b) Begin
    Json wanted = ParseJson(b);
    Over [ToYaml(ParseJson(a)), a] As text Do Assert(ParseYaml(UpdateYaml(text, wanted)) = wanted); EndOver; End;`);
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 1, true, '', 'a', 'a, b', 'a\nb', '1', ' #'),
      fc.array(tie('json'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'b', '1'), tie('json')),
    ),
  }));
  const property = fc.asyncProperty(json, json, async (a, b) => {
    const { error } = await attempt(script, { parameters: { a: JSON.stringify(a), b: JSON.stringify(b) } });
    expect(error?.message).toBeUndefined();
  });
  await fc.assert(property, { numRuns: 150 });
});

test('dotenv files', () =>
  exerciseGroup('Dotenv files', [
    [
      'ParseDotenv("export A=1\\r\\nB=\\"${A}${C}\\" # c", {"A" -> "x", "C" -> "3"})',
      '{"A" -> "1", "B" -> "13"}',
    ],
    ['ParseDotenv("A=${B}", expand -> False) | ToDotenv({"A" -> "$B c"})', `{"A" -> "\${B}"} A='$B c'\n`],
    ['ParseDotenv("A=1\\nsecret")', 'BadFormatError: line 2: expected NAME=VALUE'],
  ]));

test('any texts come back from CSV and from YAML as they were, also for a reader of YAML 1.1', async () => {
  const script = await compileScript(`Type Cells = Map Of Text; Program(Text[] a, Text[] b) Begin
    Text[][] rows = FromCsv(ToCsv([a, b]));
    Cells cells = {a[0] -> b[0]};
    Cells back = FromYaml(ToYaml(cells));
    Assert(rows = [a, b] And back = cells);
    Write(ToYaml([a, b])); End;`);
  const pieces = [
    ...' \t\r\n,;"\'#:-=|\\é😀\ufeff\x85\x7f\u2028\0',
    'sep=',
    '<<',
    'no',
    '1',
    '~',
    '---',
    '2024-01-02',
  ];
  const row = fc.array(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 3 }), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.asyncProperty(row, row, async (a, b) => {
    const { stdout, error } = await attempt(script, { parameters: { a, b } });
    expect(error).toBeUndefined();
    expect(stdout).not.toMatch(/[\0\x7f-\x9f\u2028\ufeff]/);
    expect(parse(stdout, { version: '1.1' })).toEqual([a, b]);
  });
  await fc.assert(property, { numRuns: 250 });
});
