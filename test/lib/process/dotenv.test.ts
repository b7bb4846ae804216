import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDotenv, parseDotenv } from '../../../src/lib/process/index.js';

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
