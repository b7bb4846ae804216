import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeName } from '../../../src/lib/io/index.js';
import { encodeSegment, parseUrlPath } from '../../../src/lib/net/files/url-path.js';

test('every file name comes back from its link', () => {
  const names = fc
    .uint8Array({ min: 1, minLength: 1 })
    .map(decodeName)
    .filter((name) => !/\/|^\.\.?$/.test(name));
  fc.assert(
    fc.property(names, (name) => void expect(parseUrlPath(`/${encodeSegment(name)}`).names).toEqual([name])),
    { numRuns: 1000 },
  );
});

test('no target gives names that join to a path above the folder', () => {
  const unit = fc.constantFrom('/', '/', '.', '..', '%2e', '%2F', '%', '%00', '\\', '?', 'a', '\xff');
  fc.assert(
    fc.property(fc.string({ unit }), (target) => {
      const names = parseUrlPath(`/${target}`)?.names ?? [];
      expect(join('/site', ...names).split('/')).toEqual(['', 'site', ...names]);
    }),
    { numRuns: 3000 },
  );
});
