import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '../files.js';
import { findPeer, needPeers } from '../peers.js';
import { run, start, until } from '../process.js';
import { releasedPort } from './loopback.js';
import { startPython } from './python.js';

const configure = (dir, port) => `
[libdefaults]
default_realm = SUNDRY.TEST
dns_lookup_kdc = false
dns_lookup_realm = false
dns_canonicalize_hostname = false
rdns = false
qualify_shortname = ""
[realms]
SUNDRY.TEST = {
  kdc = 127.0.0.1:${port}
  kdc_listen = 127.0.0.1:${port}
  kdc_tcp_listen = 127.0.0.1:${port}
  database_name = ${dir}/principals
  key_stash_file = ${dir}/stash
}
[logging]
kdc = STDERR
`;

/** A realm in a temporary folder, with a web server in it. A client with `env` holds a ticket as ann. */
export async function startKerberizedServer(context) {
  needPeers(context, 'kdb5_util', 'kadmin.local', 'krb5kdc', 'kinit');
  const dir = tempDir();
  const config = join(dir, 'krb5.conf');
  writeFileSync(config, configure(dir, await releasedPort()));
  const env = {
    KRB5_CONFIG: config,
    KRB5_KDC_PROFILE: config,
    KRB5CCNAME: join(dir, 'tickets'),
    KRB5_KTNAME: join(dir, 'keytab'),
    KRB5RCACHEDIR: dir,
  };
  await run(findPeer('kdb5_util'), ['create', '-s', '-P', 'master'], { env });
  const input = 'addprinc -pw secret ann\naddprinc -randkey HTTP/127.0.0.1\nktadd HTTP/127.0.0.1\n';
  await run(findPeer('kadmin.local'), ['-p', 'admin'], { env, input });
  await start(findPeer('krb5kdc'), ['-n'], { env }).waitFor(/commencing operation/, 'stderr');
  await until(async () => (await run('kinit', ['ann'], { env, input: 'secret\n' })).status === 0, 'a ticket');
  const { port } = await startPython(context, ['gssapi'], 'negotiate-server.py', [], { env });
  return { url: `http://127.0.0.1:${port}`, env };
}
