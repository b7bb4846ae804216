import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { byPeer, interpret } from '../../support/shell.js';
import { script } from './random-scripts.js';

test('random scripts give the output and status that dash gives', async (context) => {
  needPeers(context, 'dash');
  const cwd = tempDir({ fx: '', 'f y': '', x: '', 'd/x': '' });
  await fc.assert(
    fc.asyncProperty(script, async (text) => {
      expect(await interpret(text, { cwd })).toMatchObject(await byPeer('dash', text, cwd));
    }),
    { seed: 27, numRuns: 400 },
  );
}, 120_000);
