import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { attempt } from '../lib/script/support.js';
import { root } from '../support/process.js';

test.for(['script-programs', 'script-data'])(
  'each script in %s.md prints the block below it',
  async (name) => {
    const page = readFileSync(`${root}docs/${name}.md`, 'utf8');
    const pieces = [...page.matchAll(/^```grs\n(.*?)^```\n\n```text\n(.*?)^```$/gms)];
    expect(pieces).toHaveLength(page.match(/^```grs$/gm).length);
    for (const [, script, stdout] of pieces)
      expect(await attempt(script)).toMatchObject({ status: 0, stdout, stderr: '' });
  },
);
