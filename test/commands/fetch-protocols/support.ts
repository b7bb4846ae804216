import { expect } from 'vitest';
import { needPeers } from '../../support/peers.js';
import { run, sundry } from '../../support/process.js';

export const fetch = (args, options) => sundry(['fetch', ...args], options);

/** Runs the same command line through curl, which must end with the same status and output. */
export async function fetchLikeCurl(context, args, options) {
  needPeers(context, 'curl');
  const theirs = await run('curl', ['-q', '-f', ...args], options);
  const ours = await fetch(args, options);
  expect({ status: ours.status, stdout: ours.stdout }, `${args.join(' ')}: ${ours.stderr}`).toEqual({
    status: theirs.status,
    stdout: theirs.stdout,
  });
  return ours;
}
