import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readCatalog } from '../src/cli/help/catalog.js';
import { root } from './support/process.js';

const commands = Object.values(readCatalog(root));
const visible = commands.flatMap(({ id, flags }) =>
  Object.values(flags).flatMap((flag) => (flag.hidden ? [] : { ...flag, id, label: `${id} --${flag.name}` })),
);
const labelsOf = (flags) => flags.map(({ label }) => label);

/** The rows of the table in the manual: the spelling, and the older ones that it replaces. */
const vocabulary = readFileSync(`${root}docs/conventions.md`, 'utf8')
  .split('## Vocabulary')[1]
  .split('\n## ')[0]
  .split('\n')
  .filter((row) => /^\|.*--\w/.test(row))
  .map((row) => {
    const [, , spelling, older] = row.split('|');
    const names = (text) => [...text.matchAll(/--([\w-]+)/g)].map(([, name]) => name);
    return { name: names(spelling)[0], char: /`-(\w),/.exec(spelling)?.[1], older: names(older) };
  });

test('the manual has a row for each idea that several commands share', () => {
  expect(vocabulary.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['null', 'follow', 'hidden', 'timeout']),
  );
});

test.for(vocabulary)('--$name is the one spelling that help shows', ({ name, char, older }) => {
  expect(labelsOf(visible.filter((flag) => older.includes(flag.name)))).toEqual([]);
  const uses = visible.filter((flag) => flag.name === name);
  expect(uses.length).toBeGreaterThan(1);
  const isFree = ({ id }) => !visible.some((other) => other.id === id && other.char === char);
  if (char) expect(labelsOf(uses.filter(isFree))).toEqual([]);
});

test.for([
  [/^End each .*\bNUL\b/, 'null'],
  [/^Follow (all |every )?(sym(bolic )?)?links?\.$/i, 'follow'],
  [/^(Include|Show|List|Match|Serve)\b.*(dotfiles|hidden files|starts? with a dot)/i, 'hidden'],
])('a flag described as %s is --%s', ([words, name]) => {
  const flags = visible.filter(({ summary }) => words.test(summary));
  expect(flags.length).toBeGreaterThan(0);
  expect(labelsOf(flags.filter((flag) => flag.name !== name))).toEqual([]);
});

test('every length of time is a DURATION', () => {
  const isLength = ({ name, type, helpValue }) =>
    type === 'option' && (/(timeout|delay|interval|grace)$/.test(name) || /^(SECONDS|MS)$/.test(helpValue));
  expect(labelsOf(visible.filter((flag) => isLength(flag) && flag.helpValue !== 'DURATION'))).toEqual([]);
});

test("no visible flag carries another tool's name", () => {
  expect(
    labelsOf(visible.filter(({ name }) => /gnu|wget|curl|coreutils|fnmatch|print-as/.test(name))),
  ).toEqual([]);
});

test('a page with more than a dozen flags is grouped', () => {
  const ungrouped = commands.filter(({ id }) => {
    const flags = visible.filter((flag) => flag.id === id);
    return flags.length > 12 && flags.filter(({ helpGroup }) => !helpGroup).length > 12;
  });
  expect(ungrouped.map(({ id }) => id)).toEqual([]);
});

test("a flag's choices are listed once", () => {
  const repeats = ({ options = [], summary = '' }) =>
    options.length > 2 && summary.includes(options.slice(0, 3).join(', '));
  expect(labelsOf(visible.filter(repeats))).toEqual([]);
});
