import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findBuiltins } from '../../../src/lib/script/check/builtin-scope.js';
import { sharedPath } from '../../support/peers.js';
import { root } from '../../support/process.js';
import { attempt, output } from './support.js';

const read = (context, name) => readFileSync(sharedPath(context, `reference/${name}.txt`), 'utf8');

test('every program of the tutorial on routine types runs as written', async (context) => {
  const text = read(context, '000_774cd61c422fe26a');
  const programs = text.match(/^Type .*?\bEnd;(\s+Function .*?\bEnd;)?/gms);
  expect(programs).toHaveLength(text.match(/^Program\(/gm).length);
  const [sine, planets, named, defaulted] = programs;
  expect(await output(sine)).toBe('0.5');

  const { picture } = await attempt(
    `Include ${JSON.stringify(`${root}examples/planet-symbols.grs`)};\n${planets}`,
  );
  const centers = [...picture.toSvg().matchAll(/<circle .*?cx="(.*?)"/g)].map(([, x]) => Number(x));
  expect(centers).toEqual([50, 100, 150, 197]);

  for (const [program, result] of [
    [named, '43'],
    [defaulted, '101'],
  ]) {
    expect(await attempt(program)).toMatchObject({ status: 0, stdout: '' });
    expect(await output(program.replace('End;', 'Output res; End;'))).toBe(result);
  }
});

test('every time routine of the reference has its signature', (context) => {
  const signatures = read(context, '001_4c8f8e08303222dd').match(/\b(Time|Number) \w+\(.*?\)/g);
  expect(signatures).toHaveLength(24);
  for (const signature of signatures) {
    const [{ entry }] = findBuiltins(/(\w+)\(/.exec(signature)[1]);
    // The reference heads the Diff routines with Time, but describes a whole number.
    expect(entry.signature).toBe(signature.replace(/^Time Diff/, 'Number Diff'));
  }
});
