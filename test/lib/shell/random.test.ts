import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { byPeer, interpret } from '../../support/shell.js';
import { script } from './random-scripts.js';

const DISPUTES = 8;

test('random scripts give the output and status that dash gives', async (context) => {
  needPeers(context, 'dash', 'bash');
  let disputes = 0;
  const cwd = tempDir({ fx: '', 'f y': '', x: '', 'd/x': '' });
  await fc.assert(
    fc.asyncProperty(script, async (text) => {
      const { status, stdout } = await interpret(text, { cwd });
      let wanted = await byPeer('dash', text, cwd);
      // dash has faults of its own, such as empty fields in an expansion after "$@". There bash settles it.
      if (wanted.stdout !== stdout && ++disputes <= DISPUTES)
        wanted = await byPeer('bash', `set -o posix\n${text}`, cwd);
      expect({ status, stdout }).toEqual(wanted);
    }),
    { seed: 27, numRuns: 400 },
  );
}, 120_000);
