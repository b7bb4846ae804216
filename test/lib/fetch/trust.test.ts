import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openUrlReader } from '../../../src/lib/fetch/index.js';
import { tempDir } from '../../support/files.js';
import { record } from '../../support/http.js';
import { listen } from '../../support/protocols/loopback.js';
import { makeCertificate } from '../../support/protocols/python.js';

const openssl = (...args) => execFileSync('openssl', args, { stdio: 'ignore' });

/** A server that tells its cipher, and its certificate in a folder that OpenSSL has prepared. */
async function serveTls(context, more) {
  const { cert, key } = makeCertificate(context);
  const folder = tempDir({ 'ca.pem': readFileSync(cert) });
  openssl('rehash', folder);
  const server = createServer(
    { cert: readFileSync(cert), key: readFileSync(key), ...more },
    (request, response) => response.setHeader('connection', 'close').end(request.socket.getCipher().name),
  );
  return { url: `https://127.0.0.1:${await listen(server)}`, cert, folder };
}

describe.for([
  ['our own transport', {}],
  ['libcurl', { curlOptions: [['TCP_NODELAY', true]] }],
])('%s', ([, transport]) => {
  const read = (url, options) =>
    openUrlReader(url, { ...transport, ...options })
      .readText()
      .catch((error) => error.curlCode ?? error);

  test('trusts the authorities that the options and variables name', async (context) => {
    const [{ url, cert, folder }, other] = [await serveTls(context), makeCertificate(context).cert];
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const [env, tls, trusted] of [
      [{}, {}, false],
      [{}, { caFile: cert }, true],
      [{}, { caFolder: `missing${delimiter}${folder}` }, true],
      [{}, { caFolder: dirname(cert) }, false],
      [{}, { caFile: other, caFolder: folder }, true],
      [{ CURL_CA_BUNDLE: cert }, {}, true],
      [{ SSL_CERT_FILE: cert }, {}, true],
      [{ SSL_CERT_DIR: folder }, {}, true],
      [{ SSL_CERT_DIR: folder, SSL_CERT_FILE: other }, {}, true],
      [{ NODE_EXTRA_CA_CERTS: cert }, {}, true],
      [{ CURL_CA_BUNDLE: other, SSL_CERT_FILE: cert, NODE_EXTRA_CA_CERTS: cert }, {}, false],
      [{ CURL_CA_BUNDLE: cert, SSL_CERT_DIR: folder }, { caFile: other }, false],
    ]) {
      for (const name of ['CURL_CA_BUNDLE', 'SSL_CERT_FILE', 'SSL_CERT_DIR', 'NODE_EXTRA_CA_CERTS'])
        vi.stubEnv(name, env[name]);
      expect(await read(url, { tls }), JSON.stringify([env, tls])).toEqual(trusted ? expect.any(String) : 60);
    }
  });

  test('keeps to the ciphers and versions that it is given', async (context) => {
    const { url } = await serveTls(context);
    const ciphers = 'ECDHE-ECDSA-CHACHA20-POLY1305';
    expect(await read(url, { tls: { insecure: true, ciphers, maxVersion: '1.2' } })).toBe(ciphers);
    expect(await read(url, { tls: { insecure: true, ciphers } })).toMatch(/^TLS_/);
    expect(await read(url, { tls: { insecure: true, ciphers: 'NONSENSE' } })).toBe(59);
  });

  test('presents a certificate from a .p12 file', async (context) => {
    const [{ cert, key }, certFile] = [makeCertificate(context), join(tempDir(), 'me.p12')];
    openssl('pkcs12', '-export', '-in', cert, '-inkey', key, '-passout', 'pass:open', '-out', certFile);
    const { url } = await serveTls(context, { requestCert: true, ca: readFileSync(cert) });
    expect(await read(url, { tls: { insecure: true, certFile, passphrase: 'open' } })).toMatch(/^TLS_/);
    expect(await read(url, { tls: { insecure: true, certFile, passphrase: 'wrong' } })).toBe(58);
  });

  test('checks the name in the URL when it connects elsewhere', async (context) => {
    const { url, cert } = await serveTls(context);
    const options = { tls: { caFile: cert }, connectTo: [`::127.0.0.1:${new URL(url).port}`] };
    expect(await read('https://127.0.0.1/', options)).toMatch(/^TLS_/);
    expect(await read('https://localhost/', options)).toBe(60);
  });

  test('sends no stored password after a redirect from HTTPS to plain HTTP', async (context) => {
    const [plain, { cert, key }] = [await record(), makeCertificate(context)];
    const server = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (_, response) =>
      response.writeHead(302, { location: plain.url }).end(),
    );
    const options = { tls: { caFile: cert }, findAuth: () => ({ username: 'a', password: 'b' }) };
    await read(`https://127.0.0.1:${await listen(server)}`, options);
    await read(plain.url, options);
    expect(plain.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, 'Basic YTpi']);
  });
});
