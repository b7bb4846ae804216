import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CompileError, compileScript, formatScriptError } from '../../../src/lib/script/index.js';
import { KEYWORDS } from '../../../src/lib/script/syntax/lexer.js';
import { root } from '../../support/process.js';

const seeds = ['examples', 'bench/programs', 'test/fixtures/script'].flatMap((folder) =>
  readdirSync(root + folder)
    .filter((name) => name.endsWith('.grs'))
    .map((name) => readFileSync(`${root}${folder}/${name}`, 'utf8'))
    .map((text) =>
      text.replace(/^#!.*|\[=[^]*?=\]/g, '').match(/\s*("[^"\n]*"|'.*?'|\w+|[:<>-][=>]|=>|\S)/g),
    ),
);
const strangers = [
  ...KEYWORDS,
  ...`[] {} () [= =] " ' \\ \0 é Of Map Heap Stream Error Sort Length Append FromJson Sleep Parallel`.split(
    ' ',
  ),
];
const kindOf = (token) => /^\s*(?:([A-Z])|([a-z])|([\d"']))?/.exec(token).findLastIndex(Boolean);

/** Swapping in a token of the same kind mostly keeps the syntax whole, and so reaches the checker. */
const EDITS = [
  () => [],
  (token) => [token, token],
  (token, pick, tokens) => [token, pick(tokens)],
  (token, pick) => [` ${pick(strangers)}`],
  ...Array(8).fill((token, pick, tokens) => {
    const isName = (other) => kindOf(other) > 0 && !KEYWORDS.has(other.trim());
    const kin = tokens.filter((other) => isName(other) && (kindOf(other) === 1) === (kindOf(token) === 1));
    return [isName(token) ? ` ${pick(kin)}` : token];
  }),
];

const place = fc.noBias(fc.nat());
const mutants = fc
  .tuple(fc.constantFrom(...seeds), fc.array(fc.tuple(place, place, place), { minLength: 1, maxLength: 4 }))
  .map(([seed, edits]) => {
    const tokens = [...seed];
    for (const [where, how, which] of edits) {
      const at = where % tokens.length;
      tokens.splice(
        at,
        1,
        ...EDITS[how % EDITS.length](tokens[at], (list) => list[which % list.length], seed),
      );
    }
    return tokens.join('');
  });

test('a mutated program compiles or gets a diagnostic', async () => {
  const counts = { compiled: 0, refused: 0 };
  const property = fc.asyncProperty(mutants, async (text) => {
    try {
      await compileScript(text, { name: `${root}examples/mutant.grs` });
      counts.compiled++;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      expect(formatScriptError(error)).toMatch(/^.+:\d+:\d+: error: .*\n.*\n.*\^/);
      counts.refused++;
    }
  });
  await fc.assert(property, { numRuns: 3000 });
  expect(Math.min(counts.compiled, counts.refused)).toBeGreaterThan(300);
});
