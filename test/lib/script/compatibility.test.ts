import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GROUPS } from '../../../src/lib/script/builtins/table.js';
import { loadScript } from '../../../src/lib/script/index.js';
import { KEYWORDS } from '../../../src/lib/script/syntax/lexer.js';
import { root } from '../../support/process.js';
import { attempt } from './support.js';

// A new line is fine, as is a new last parameter with a default. Any other change breaks scripts: a new keyword
// takes a name, a new field spoils `{a, b}` literals, and a routine that starts to wait cannot stay in a Shape.
// One that gains an effect is refused under a --deny that let it run.
test('the keywords and built-ins stay as they are', async () => {
  const lines = GROUPS.flatMap(({ types = [], errors = [], routines }) => [
    ...types.map(({ name, fields }) => `Type ${name}${fields ? ` = { ${fields} }` : ''}`),
    ...errors.map(({ name, parent, fields }) =>
      [`Catch ${name}`, parent && `< ${parent}`, fields && `{ ${fields} }`].filter(Boolean).join(' '),
    ),
    ...routines.map(({ signature, waits, effects }) =>
      [signature, ...(waits ? ['waits'] : []), ...effects].join(' '),
    ),
  ]);
  const text = `${[...KEYWORDS].join(' ')}\n${lines.join('\n')}\n`;
  await expect(text).toMatchFileSnapshot('__snapshots__/builtins.txt');
});

test('a stored script still prints what it did', async () => {
  const path = `${root}test/fixtures/script/stored`;
  expect(await attempt(await loadScript(`${path}.grs`))).toMatchObject({
    status: 0,
    stdout: readFileSync(`${path}.txt`, 'utf8'),
  });
});
