import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileScript } from '../../../src/lib/script/index.js';
import { attempt } from './support.js';

/** Assigning through a `Json` always takes the exact way. */
const scriptFor = (reading, writing) =>
  compileScript(`Type Node = { Text constructor, Number n, Logical ok, Map Of Number counts, Node[] below };
    Program(Text text) Node node; Json json; Begin ${reading} ${writing} End;`);

test('the quick way to read and write typed JSON gives what the exact way does', async () => {
  const quick = await scriptFor('node := FromJson(text);', 'Output ToJson(node, 1);');
  const exact = await scriptFor('node := ParseJson(text);', 'json := node; Output ToJson(json, 1);');
  const objectOf = (members) => `{${members.map(([key, value]) => `"${key}":${value}`).join()}}`;
  const number = fc.constantFrom('1', '-0', '1.50', '2e3', '12345678901234567891', '1e999', 'null');
  const counts = fc.array(fc.tuple(fc.constantFrom('b', 'a', '2', '1', '__proto__'), number), {
    maxLength: 3,
  });
  const { node } = fc.letrec((tie) => ({
    node: fc
      .array(
        fc.oneof(
          fc.tuple(fc.constant('constructor'), fc.constantFrom('"é\\n\\ud800"', '""', 'null', '1')),
          fc.tuple(fc.constant('n'), number),
          fc.tuple(fc.constantFrom('ok', 'other'), fc.constantFrom('true', 'false')),
          fc.tuple(fc.constant('counts'), counts.map(objectOf)),
          fc.tuple(
            fc.constant('below'),
            fc.array(tie('node'), { maxLength: 1 }).map((nodes) => `[${nodes}]`),
          ),
        ),
        { maxLength: 4 },
      )
      .map((members) =>
        objectOf([['constructor', '"c"'], ...members].slice(members.length % 4 === 3 ? 1 : 0)),
      ),
  }));
  const run = async (script, text) => {
    const { stdout, stderr, error } = await attempt(script, { parameters: { text } });
    return { stdout, stderr, message: error?.message };
  };
  await fc.assert(
    fc.asyncProperty(
      node,
      async (text) => void expect(await run(quick, text)).toEqual(await run(exact, text)),
    ),
    { numRuns: 200 },
  );
});
