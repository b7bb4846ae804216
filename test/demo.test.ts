import { expect, test } from 'vitest';
import { root, run } from './support/process.js';

test('the demo makes its round trip', async () => {
  const { status, stdout, stderr } = await run(process.execPath, [`${root}scripts/demo.js`]);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/All \d{3,} files came back unchanged/);
});
