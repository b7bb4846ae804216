import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { needPeers } from './peers.js';
import { shell } from './process.js';

/**
 * A folder for a whole test file, which a script fills with the real tools on first use. gpg has a home of its own
 * there and no network, and its agent ends with the script.
 */
export function sharedFolder(peers, script) {
  let dir, filling;
  afterAll(() => dir && rmSync(dir, { recursive: true, force: true }));
  const sh = (lines) =>
    shell(
      `export GNUPGHOME=$PWD/gnupg; gpg() { command gpg -q --batch --yes --disable-dirmngr --passphrase '' "$@"; }
       [ ! -d gnupg ] || trap 'gpgconf --kill all' EXIT
       set -e\n${lines}`,
      { cwd: dir },
    );
  return async (context) => {
    needPeers(context, ...peers);
    if (!dir) {
      dir = realpathSync(mkdtempSync(join(tmpdir(), 'sundry-test-')));
      filling = sh(peers.includes('gpg') ? 'mkdir -m 700 gnupg' : '').then(() => sh(script));
    }
    const { status, stderr } = await filling;
    if (status !== 0) throw new Error(`the set-up failed:\n${stderr}`);
    return { dir, sh, path: (name) => join(dir, name), read: (name) => readFileSync(join(dir, name)) };
  };
}
