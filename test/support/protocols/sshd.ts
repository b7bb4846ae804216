import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { tempDir } from '../files.js';
import { findPeer, need, needPeers } from '../peers.js';
import { until } from '../process.js';
import { releasedPort } from './loopback.js';

/** An id for the server when the tests run as root, with which sshd would need the system's accounts. */
const SPARE_ID = 61_234;

/** Makes a key at `path`, and gives its public line. */
export function makeSshKey(path, passphrase = '') {
  execFileSync('ssh-keygen', ['-q', '-a', '1', '-t', 'ed25519', '-C', 'test', '-N', passphrase, '-f', path]);
  return readFileSync(`${path}.pub`, 'utf8');
}

/** nss_wrapper shows sshd a password file of ours. */
function findWrapper() {
  const folders = ['/usr/lib', '/usr/lib64', ...readdirSync('/usr/lib').map((name) => `/usr/lib/${name}`)];
  return folders.map((folder) => `${folder}/libnss_wrapper.so`).find(existsSync);
}

/**
 * OpenSSH, for the made-up user ann, whose home `dir` holds `files`. A client with `env` has its own temporary
 * `home`, with ann's key in `.ssh/id_ed25519`, the same user's key `locked` (passphrase `open`) and `.ssh/known_hosts`.
 */
export async function startSshd(context, files = {}) {
  needPeers(context, 'sshd', 'ssh-keygen', 'scp');
  need(context, findWrapper(), 'libnss-wrapper');
  const [dir, etc, home] = [tempDir(files), tempDir(), tempDir({ '.ssh/known_hosts': '' })];
  const isRoot = process.getuid() === 0;
  const [uid, gid] = isRoot ? [SPARE_ID, SPARE_ID] : [process.getuid(), process.getgid()];
  const port = await releasedPort();

  const hostKey = makeSshKey(join(etc, 'host_key'));
  writeFileSync(join(home, '.ssh/known_hosts'), `[127.0.0.1]:${port} ${hostKey}`);
  const env = {
    LD_PRELOAD: findWrapper(),
    NSS_WRAPPER_PASSWD: join(etc, 'passwd'),
    NSS_WRAPPER_GROUP: join(etc, 'group'),
  };
  const settings = {
    authorized_keys: makeSshKey(join(home, '.ssh/id_ed25519')) + makeSshKey(join(home, 'locked'), 'open'),
    passwd: `ann:x:${uid}:${gid}::${dir}:/bin/sh\n`,
    group: `ann:x:${gid}:\n`,
    sshd_config: `ListenAddress 127.0.0.1:${port}
      HostKey ${etc}/host_key
      AuthorizedKeysFile ${etc}/authorized_keys
      PidFile none
      StrictModes no
      UsePAM no
      PasswordAuthentication no
      KbdInteractiveAuthentication no
      PermitUserRC no
      DisableForwarding yes
      SetEnv ${Object.entries(env)
        .map((pair) => pair.join('='))
        .join(' ')}
      Subsystem sftp internal-sftp\n`,
  };
  for (const [name, text] of Object.entries(settings)) writeFileSync(join(etc, name), text);
  if (isRoot) execFileSync('chown', ['-R', `${uid}:${gid}`, dir, etc]);

  const sshd = spawn(findPeer('sshd'), ['-D', '-e', '-f', join(etc, 'sshd_config')], {
    ...(isRoot && { uid, gid }),
    env,
  });
  onTestFinished(() => void sshd.kill('SIGKILL'));
  let log = '';
  sshd.stderr.on('data', (chunk) => (log += chunk));
  await until(() => log.includes('Server listening') || sshd.exitCode !== null, 'sshd');
  if (sshd.exitCode !== null) throw new Error(`sshd did not start: ${log}`);

  return {
    dir,
    home,
    env: { HOME: home, CURL_HOME: home, SSH_AUTH_SOCK: '' },
    port,
    hostKey,
    address: `ann@127.0.0.1:${port}`,
  };
}
