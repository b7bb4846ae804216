import { isIP, type Socket } from 'node:net';
import {
  connect,
  createSecureContext,
  type PeerCertificate,
  type SecureContext,
  type TLSSocket,
} from 'node:tls';
import { toSundryError } from '../../errors/index.js';
import { errorCodeOf } from '../../errors/internal.js';
import { readText } from '../../io/index.js';
import { CurlCode, TransferError } from '../errors.js';
import { hostOf } from '../request/url.js';
import type { TlsOptions } from '../transport.js';
import { describeCause } from './failures.js';
import { awaitEvent } from './tcp.js';

async function readPem(path: string, label: 'CERTIFICATE' | 'PRIVATE KEY', code: number): Promise<string> {
  const text = await readText(path).catch((cause) => {
    throw new TransferError(code, toSundryError(cause).message, { cause });
  });
  if (!text.includes(`${label}-----`))
    throw new TransferError(code, `'${path}' holds no PEM ${label.toLowerCase()}`);
  return text.replace(/\r\n?/g, '\n');
}

export async function loadSecureContext(options: TlsOptions = {}): Promise<SecureContext> {
  const { certFile, keyFile = certFile, passphrase, minVersion, insecure } = options;
  const caFile = options.caFile ?? (process.env.CURL_CA_BUNDLE || process.env.SSL_CERT_FILE);
  const ca = caFile && !insecure ? await readPem(caFile, 'CERTIFICATE', CurlCode.badCaFile) : undefined;
  const cert = certFile && (await readPem(certFile, 'CERTIFICATE', CurlCode.badClientCertificate));
  const key = cert && (await readPem(keyFile!, 'PRIVATE KEY', CurlCode.badClientCertificate));
  try {
    // Without any passphrase, OpenSSL would ask for one on the terminal.
    return createSecureContext({
      ca,
      cert,
      key,
      passphrase: passphrase ?? '',
      minVersion: minVersion && `TLSv${minVersion}`,
    });
  } catch (cause) {
    const hint = key?.includes('ENCRYPTED') ? 'check the passphrase of the key' : undefined;
    throw new TransferError(
      CurlCode.badClientCertificate,
      `cannot use the certificate '${certFile}' with its key: ${describeCause(cause)}`,
      { hint, cause },
    );
  }
}

export async function startTls(
  plain: Socket,
  url: URL,
  settings: { secureContext: SecureContext; rejectUnauthorized: boolean; ALPNProtocols: string[] },
  signal: AbortSignal,
): Promise<TLSSocket> {
  const host = hostOf(url);
  const socket = connect({
    ...settings,
    socket: plain,
    host,
    servername: isIP(host) ? undefined : host.replace(/\.$/, ''),
  });
  try {
    await awaitEvent(socket, 'secureConnect', signal);
    return socket;
  } catch (cause) {
    if (!socket.authorizationError || !settings.rejectUnauthorized)
      throw new TransferError(
        CurlCode.tlsHandshake,
        `the TLS handshake with '${host}' failed: ${describeCause(cause)}`,
        { cause },
      );
    const { cert } = cause as { cert?: PeerCertificate };
    const reason = cert
      ? `it is for another name (${cert.subjectaltname ?? String(cert.subject.CN)})`
      : describeCause(cause);
    const unknownIssuer = /SELF_SIGNED|^UNABLE_TO/.test(errorCodeOf(cause) ?? '');
    throw new TransferError(CurlCode.untrustedPeer, `cannot trust the certificate of '${host}': ${reason}`, {
      hint: unknownIssuer ? 'name the certificate of its issuer with --cacert' : undefined,
      cause,
    });
  }
}
