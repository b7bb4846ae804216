import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDotenv, parseDotenv } from '../../../src/lib/process/index.js';
import { combineDotenv } from '../../../src/lib/process/internal.js';

test.for([
  ['A=1', '1'],
  ['  export A = two words  ', 'two words'],
  ['A: 1', '1'],
  ['A=', ''],
  ['A= # none', ''],
  ['A=x # why', 'x'],
  ['A=p#ss', 'p#ss'],
  ['A=#fff', '#fff'],
  ['A=a=b==', 'a=b=='],
  ["A=it's", "it's"],
  ['A=C:\\new\\temp', 'C:\\new\\temp'],
  ['A=" x # y " # "why"', ' x # y '],
  ['A="one\\ntwo \\"q\\" \\\\ \\t"', 'one\ntwo "q" \\ \\t'],
  ['A="one\r\nB=two"\r\n', 'one\nB=two'],
  ["A='one\\n$HOST ${HOST}'", 'one\\n$HOST ${HOST}'],
  ['A=`it\'s "so"`', 'it\'s "so"'],
  ['A="{"a": 1}"', '{"a": 1}'],
  ['A="C:\\dir\\"\n# "a"', 'C:\\dir\\'],
  ['A=1\nA=2', '2'],
  ['A=${HOST}:$HOST/${NONE}', 'db:db/'],
  ['A=${NONE:-${HOST}} ${EMPTY:-x} ${EMPTY-y}', 'db x '],
  ['A=${HOST:+x} ${EMPTY:+y} ${EMPTY+z} ${HOST:?} ${NONE+n}', 'x  z db '],
  ['A=\\$HOST', '$HOST'],
  ['A=pa$$word$2b$10$constructor', 'pa$$word$2b$10$constructor'],
  ['A=${X:-${Y:-${Z:-${HOST:+north}}}}}', 'north}'],
  ['A=${X:-{"a": {"b": 1}}}', '{"a": {"b": 1}}'],
  ['A=${X:-\\${HOST}}', '${HOST}'],
  ['A=${HOST:-${X:?}}', 'db'],
  ['A=${A:-80}', '80'],
  ['A=${A}x\nA=${A}y', 'xy'],
  ['A=my$A', 'my$A'],
  ['A=k}9${#!', 'k}9${#!'],
  ['A=$SECRET', 'a$HOST'],
])('%j', ([text, value]) => {
  const env = { HOST: 'db', EMPTY: '', SECRET: 'a$HOST' };
  expect(parseDotenv(text, { env })).toEqual({ A: value });
});

test('a reference sees the value that will count', () => {
  const [text, env] = ['HOST=file\nURL=${HOST}', { HOST: 'set' }];
  expect(parseDotenv(text, { env }).URL).toBe('set');
  expect(parseDotenv(text, { env, override: true }).URL).toBe('file');
  expect(parseDotenv(text, { expand: false }).URL).toBe('${HOST}');
});

test.for([
  ['A=${B}/$C\nB=1\nB=${C}2\nC=3', { A: '32/3', B: '32', C: '3' }],
  ['B=1\nA=${B}\nB=2', { A: '1', B: '2' }],
  ['A=${B:?}\nB=y', { A: 'y', B: 'y' }],
  ['A=${B:-x}\nB=${A}/sub', { A: 'x', B: 'x/sub' }],
  ['A=${B:-x}\nB=${A:-y}', { A: 'x', B: 'x' }],
  ['A=${b.c}\nb.c=1', { A: '1', 'b.c': '1' }],
])('a name that is not set yet is looked for on later lines: %j', ([text, variables]) => {
  expect(parseDotenv(text)).toEqual(variables);
});

test.for([
  [['A=${B:-x}${B-x}${B:+z}\nB=y'], false, 'xx'],
  [['A=${B:-x}', 'B=y'], true, 'x'],
  [['A=${B:-x}', 'B=y'], false, 'y'],
  [['A=${B:-x}', 'B=${A}/sub'], false, 'x'],
])('a default yields only to what a shell would have read: %j, override %s', ([texts, override, value]) => {
  const files = texts.map((text) => ({ text }));
  expect(combineDotenv(files, { env: {}, override })[0]).toMatchObject({ name: 'A', value });
});

test('a cycle is named, unless a variable that is set breaks it', () => {
  const text = 'X=${A}\nA=${B}\nB=x$C\nC=${NONE:-${A}}';
  expect(() => parseDotenv(text)).toThrow('line 2: the references form a cycle: A -> B -> C -> A');
  expect(parseDotenv(text, { env: { C: '1' } }).X).toBe('x1');
});

test('defaults and chains nest as deep as the limit', () => {
  expect(parseDotenv(`A=${'${N:-'.repeat(1000)}x${'}'.repeat(1000)}`).A).toBe('x');
  const chain = Array.from({ length: 1000 }, (_, n) => `V${n}=\${V${n + 1}}\n`).join('');
  expect(parseDotenv(`${chain}V1000=end`).V0).toBe('end');
});

test('references to earlier lines give what sh gives', () => {
  const name = fc.constantFrom('SET', 'EMPTY', 'NONE');
  const { value } = fc.letrec((tie) => ({
    value: fc.array(tie('part'), { maxLength: 3 }).map((parts) => parts.join('')),
    part: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom('a', '/', ':', '-', ' ', '\\$'),
      name.map((text) => `\${${text}}`),
      fc
        .tuple(name, fc.constantFrom(':-', '-', ':+', '+'), tie('value'))
        .map((words) => `\${${words.join('')}}`),
    ),
  }));
  const values = fc.sample(value, { numRuns: 500, seed: 1 });
  const text = `SET=s\nEMPTY=\n${values.map((written, n) => `V${n}="${written}"\n`).join('')}`;
  const print = values.map((_, n) => `"$V${n}"`).join(' ');
  const bySh = execFileSync('/bin/sh', { input: `${text}printf '%s\\n' ${print}`, env: {} });
  expect(`${Object.values(parseDotenv(text)).slice(2).join('\n')}\n`).toBe(String(bySh));
});

test.for([
  'A=${hunter2',
  'A=${B:-hunter2',
  'A=${B:=hunter2}',
  'A=${B/hunter/2}',
  'A=${}hunter2',
  'A=${{ secrets.hunter2 }}',
  'A=${hunter.two}',
  'hunter2',
  'A B=hunter2',
  '=hunter2',
  'A=${NONE:?hunter2}',
  'A="hunter2',
  'A="hunter2\nB="x"',
  "A='hunter2' x",
  'A=hunter2\0',
  'A=hunter2\udce9',
])('%j is named by its number alone', (line) => {
  const parse = () => parseDotenv(`# one\nK='2\n3'\n${line}\n`, { label: "'.env'" });
  expect(parse).toThrow(/^'\.env', line 4: (?!.*hunter)/s);
});

test('what is written is read back', () => {
  const value = fc.string({ unit: fc.constantFrom(...'a \'"`\\$#{}n\n\r=é\u2028') });
  fc.assert(
    fc.property(value, value, (a, b) => {
      expect(parseDotenv(formatDotenv({ a, 'b.c': b }))).toEqual({ a, 'b.c': b });
    }),
    { numRuns: 1000 },
  );
  expect(() => formatDotenv({ 'a b': '' })).toThrow(/name of a variable/);
});
