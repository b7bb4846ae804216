import { parseInteger, parseSize } from '../../flags.js';
import { flagsUnder, hidden } from './kinds.js';

const redirect = flagsUnder('Redirects');
const connection = flagsUnder('Connections');
const limit = flagsUnder('Limits and retries');

export const connectionFlags = {
  location: redirect.toggle('Follow redirects, which is the default.', 'L', { allowNo: true }),
  'location-trusted': redirect.toggle('Send credentials to other origins too.'),
  'max-redirs': redirect.number('Follow at most this many, or any number for -1. Default: 50.', 'N', (text) =>
    parseInteger(text, -1),
  ),
  post301: redirect.toggle('Keep a POST after a 301.'),
  post302: redirect.toggle('Keep a POST after a 302.'),
  post303: redirect.toggle('Keep a POST after a 303.'),
  'proto-redir': redirect.text('Follow redirects only to these protocols, as in =https.', 'LIST'),

  proto: connection.text('Use only these protocols, as in =https.', 'LIST'),
  insecure: connection.toggle('Accept any certificate or SSH host key.', 'k'),
  cacert: connection.text('Trust only the PEM certificates in this file.', 'FILE'),
  capath: connection.text('Also trust the certificates in this folder, as openssl rehash names them.', 'DIR'),
  cert: connection.text('Present the PEM or .p12 certificate in FILE or FILE:PASSPHRASE.', 'FILE', 'E'),
  key: connection.text('The private key for --cert, or for SSH.', 'FILE'),
  pass: connection.text('The passphrase of the private key.', 'TEXT'),
  'tlsv1.2': connection.toggle('Use TLS 1.2 or later, which is the default.'),
  'tlsv1.3': connection.toggle('Use TLS 1.3 or later.'),
  'tls-max': connection.text('Use no later TLS than 1.2 or 1.3.', 'VERSION'),
  ciphers: connection.text("Use only these ciphers for TLS 1.2, in OpenSSL's notation.", 'LIST'),
  'ssl-no-revoke': hidden(
    connection.toggle(
      'libcurl on Windows does not ask whether a certificate was revoked. Nothing else ever does.',
    ),
  ),
  'http1.0': connection.toggle('Use HTTP/1.0.', '0'),
  'http1.1': connection.toggle('Use HTTP/1.1, which is the default.'),
  http2: connection.toggle('Use HTTP/2 over TLS if the server can.'),
  'http2-prior-knowledge': connection.toggle('Use HTTP/2 even without TLS.'),
  proxy: connection.text("Use this proxy, or none for ''. Default: from the proxy variables.", 'URL', 'x'),
  'proxy-user': connection.text('Log in to the proxy as USER:PASSWORD.', 'USER', 'U'),
  proxytunnel: connection.toggle('Use CONNECT for every protocol.', 'p'),
  noproxy: connection.text('Reach these domains and CIDR ranges without a proxy, or all for *.', 'LIST'),
  resolve: connection.list('Use this address for a host and port.', 'HOST:PORT:ADDRESS'),
  'connect-to': connection.list(
    'Connect elsewhere for a host and port. An empty part means any, or the same.',
    'HOST:PORT:HOST:PORT',
  ),
  keepalive: connection.toggle('Have TCP probe a silent connection, which is the default.', undefined, {
    allowNo: true,
  }),
  'keepalive-time': connection.duration('Probe after this long. Default: 60s.'),
  'unix-socket': connection.text('Connect to this Unix socket.', 'PATH'),
  ipv4: connection.toggle('Use only IPv4.', '4'),
  ipv6: connection.toggle('Use only IPv6.', '6'),
  parallel: connection.toggle('Transfer several URLs at once.', 'Z'),
  'parallel-max': connection.number('Transfer at most this many at once. Default: 50.', 'N', (text) =>
    parseInteger(text, 1, 1000),
  ),

  timeout: limit.duration("Give each try this long in all, as curl's --max-time does.", 'm', ['max-time']),
  'connect-timeout': limit.duration('Give a try this long to connect.'),
  'speed-limit': limit.number('Time out below this many bytes a second. Default: 1.', 'SIZE', parseSize, 'Y'),
  'speed-time': limit.duration('Time out after this long below --speed-limit. Default: 30s.', 'y'),
  'limit-rate': limit.number('Transfer at most this many bytes a second.', 'SIZE', parseSize),
  'max-filesize': limit.number('Refuse a larger body.', 'SIZE', parseSize),
  retry: limit.number('After a passing failure, try again up to this many times.', 'N', parseInteger),
  'retry-delay': limit.duration('Wait this long between tries. Default: 1s, doubling.'),
  'retry-max-delay': limit.duration('Double the wait up to this. Default: 10m.'),
  'retry-max-time': limit.duration('Start no try later than this.'),
  'retry-on': limit.text('Retry only these: HTTP statuses, timeout, broken and lookup.', 'LIST'),
  'retry-connrefused': limit.toggle('Also retry a refused connection.'),
  'retry-all-errors': limit.toggle('Retry every failed transfer.'),
};
