import { constants } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IllegalArgumentError } from '../../../src/lib/errors/index.js';
import * as library from '../../../src/lib/fs/index.js';
import { formatPermissions } from '../../../src/lib/fs/modes/bits.js';
import { workspace } from '../../support/fs.js';

const { parseMode } = library;
const letters = (set, maxLength) => fc.string({ unit: fc.constantFrom(...set), maxLength });

test('the constants have the values of C', () => {
  const expected = { ...constants, S_ISUID: 0o4000, S_ISGID: 0o2000, S_ISVTX: 0o1000 };
  const ours = Object.entries(library).filter(([name]) => name.startsWith('S_I'));
  expect(ours).toHaveLength(15);
  expect(expected).toMatchObject(Object.fromEntries(ours));
});

test('random modes give what chmod gives', () => {
  const action = fc.tuple(
    fc.constantFrom(...'+-='),
    fc.oneof(letters('rwxXst', 3), fc.constantFrom(...'ugo')),
  );
  const clause = fc
    .tuple(letters('ugoa', 2), fc.array(action, { minLength: 1, maxLength: 2 }))
    .map((parts) => parts.flat(2).join(''));
  const text = fc.oneof(
    {
      weight: 5,
      arbitrary: fc.array(clause, { minLength: 1, maxLength: 3 }).map((clauses) => clauses.join()),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.constantFrom('', '0', '00', '+', '-', '='), fc.nat(0o7777))
        .map(([start, mode]) => start + mode.toString(8)),
    },
  );
  const cases = fc.sample(
    fc.tuple(text, fc.nat(0o7777), fc.constantFrom('f', 'd'), fc.constantFrom(0, 0o22, 0o77)),
    150,
  );
  const script = cases.map(
    ([mode, start, file, mask]) =>
      `umask ${mask.toString(8)}; chmod =${start.toString(8)} ${file}; chmod -- '${mode}' ${file} 2>/dev/null || true; stat -c '${mode} %a %A' ${file}`,
  );
  const ours = cases.map(([mode, start, file, mask]) => {
    const result = parseMode(mode, mask)(start, file === 'd');
    return `${mode} ${result.toString(8)} ${file === 'd' ? 'd' : '-'}${formatPermissions(result)}\n`;
  });
  expect(ours.join('')).toBe(workspace('touch f; mkdir d').sh(script.join('\n')));
});

test.for(['', '8', '17777', 'u', 'u+z', 'u+x,', 'x+u', 'u+gw', ' 644'])('%j is not a mode', (text) => {
  expect(() => parseMode(text)).toThrow(IllegalArgumentError);
});

test('any text is a mode or a clear error', () => {
  const check = (text) => {
    let change;
    try {
      change = parseMode(text);
    } catch (error) {
      return void expect(error).toBeInstanceOf(IllegalArgumentError);
    }
    expect(change(0o644, false) & ~0o7777).toBe(0);
  };
  fc.assert(fc.property(letters('ugoa+-=rwxXst,078', 8), check), { numRuns: 3000 });
});
