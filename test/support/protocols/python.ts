import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tempDir } from '../files.js';
import { need, needPeers } from '../peers.js';
import { start } from '../process.js';

/** Debian's packages install for this one, whichever is first on the PATH. */
const PYTHON = '/usr/bin/python3';

/** Starts a script of this folder that prints its port. `output` gives all that it has printed. */
export async function startPython(context, modules, script, args = [], options = {}) {
  const probe = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ${JSON.stringify(modules)})))`;
  need(context, spawnSync(PYTHON, ['-c', probe]).status === 0, `Python's ${modules.join(' or ')}`);
  const server = start(PYTHON, [fileURLToPath(new URL(script, import.meta.url)), ...args], options);
  const [, port] = await server.waitFor(/^port (\d+)\n/);
  async function output() {
    // The pipe is read between two turns of the event loop, which a run of replies from a thread can put off.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    return (await server.waitFor(/^[^]*$/))[0];
  }
  return { port, output, waitFor: server.waitFor };
}

/** A self-signed certificate for 127.0.0.1, and its key. */
export function makeCertificate(context) {
  needPeers(context, 'openssl');
  const dir = tempDir();
  const [cert, key] = [join(dir, 'cert.pem'), join(dir, 'key.pem')];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key], { stdio: 'ignore' });
  return { cert, key };
}

/** pyftpdlib on a new folder of `files`. With a certificate it insists on TLS. */
export async function startFtp(context, files = {}, certificate = undefined, scheme = 'ftp') {
  const dir = tempDir(files);
  const { port, output } = await startPython(
    context,
    certificate ? ['pyftpdlib', 'OpenSSL'] : ['pyftpdlib'],
    'ftp-server.py',
    certificate ? [scheme, certificate.cert, certificate.key] : [],
    { cwd: dir },
  );
  const countConnections = async () => (await output()).match(/^connected$/gm)?.length ?? 0;
  return { dir, url: `${scheme}://127.0.0.1:${port}`, countConnections };
}

/** aiosmtpd, which refuses `nobody@`. In the mode `starttls` it also wants ann's password. */
export async function startSmtp(context, mode = undefined, certificate = undefined) {
  const args = mode ? [mode, certificate.cert, certificate.key] : [];
  const { port, waitFor } = await startPython(context, ['aiosmtpd'], 'smtp-server.py', args);
  return {
    url: `${mode === 'implicit' ? 'smtps' : 'smtp'}://127.0.0.1:${port}`,
    firstMessage: async () => JSON.parse((await waitFor(/^\{.*\n/m))[0]),
  };
}
