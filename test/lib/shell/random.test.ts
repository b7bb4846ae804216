import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { run } from '../../support/process.js';
import { byPeer, interpret } from '../../support/shell.js';
import { script } from './random-scripts.js';

/** dash has faults of its own, such as empty fields in an expansion after "$@". bash may settle this many. */
const DISPUTES = 4;
/** dash starts a process far faster than the test's own process does. */
const RUN_EACH = String.raw`for text do dash -c "$text" sh 2>/dev/null; printf '\0%s\0' $?; done`;

test('random scripts give the output and status that dash gives', async (context) => {
  needPeers(context, 'dash', 'bash');
  const cwd = tempDir({ fx: '', 'f y': '', x: '', 'd/x': '' });
  const texts = fc.sample(script, { seed: 27, numRuns: 300 });
  const answers = (await run('dash', ['-c', RUN_EACH, 'sh', ...texts], { cwd })).stdout.split('\0');
  expect(answers).toHaveLength(2 * texts.length + 1);
  let disputes = 0;
  for (const [at, text] of texts.entries()) {
    const { status, stdout } = await interpret(text, { cwd });
    let wanted = { status: Number(answers[2 * at + 1]), stdout: answers[2 * at] };
    if (wanted.stdout !== stdout && ++disputes <= DISPUTES)
      wanted = await byPeer('bash', `set -o posix\n${text}`, cwd);
    expect({ status, stdout }, text).toEqual(wanted);
  }
}, 240_000);
