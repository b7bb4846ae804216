import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempDir } from '../support/files.js';
import { root, sundry } from '../support/process.js';

test('each script in the tour prints the block below it', async () => {
  const page = readFileSync(`${root}docs/language.md`, 'utf8');
  const pieces = [...page.matchAll(/^```grs\n(.*?)^```\n\n```text\n(.*?)^```$/gms)];
  expect(pieces).toHaveLength(page.match(/^```grs$/gm).length);
  const check = async ([, input, stdout]) =>
    expect(await sundry(['run', '-'], { input, cwd: tempDir() })).toMatchObject({
      status: 0,
      stdout,
      stderr: '',
    });
  await Promise.all(pieces.map(check));
});
