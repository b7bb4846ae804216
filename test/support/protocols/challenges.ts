import { createHash, createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { serveHttp } from './loopback.js';

/** Answers with the method and body once `check` returns nothing; until then, with its challenge. */
function serveGuarded(check) {
  return serveHttp(async (request, response) => {
    const body = await text(request).catch(() => '');
    const challenge = check(request.headers.authorization ?? '', request);
    if (challenge) response.writeHead(401, { 'WWW-Authenticate': challenge }).end('who is it?');
    else response.end(`${request.method} ${body}`);
  });
}

/** Lets in ann with the password `secret`, by Digest with SHA-256. */
export function startDigestServer() {
  const hash = (...parts) => createHash('sha256').update(parts.join(':')).digest('hex');
  return serveGuarded((authorization, { method, url }) => {
    const { nc, cnonce, response } = Object.fromEntries(
      [...authorization.matchAll(/(\w+)="?([^",]*)/g)].map((match) => match.slice(1)),
    );
    const expected = hash(hash('ann', 'test', 'secret'), 'once', nc, cnonce, 'auth', hash(method, url));
    if (response !== expected) return 'Digest realm="test", nonce="once", qop="auth", algorithm=SHA-256';
  });
}

/** MD4 of `password` in UTF-16, which Node's OpenSSL will not compute. */
const NT_HASH = Buffer.from('8846f7eaee8fb117ad06bdd830b7586c', 'hex');
const NTLM_NONCE = Buffer.from('12345678');

function makeNtlmChallenge() {
  const [UNICODE, NTLM, EXTENDED_SECURITY, TARGET_INFO] = [0x1, 0x200, 0x80000, 0x800000];
  const message = Buffer.alloc(52);
  message.write('NTLMSSP\0\x02');
  message.writeUInt32LE(UNICODE | NTLM | EXTENDED_SECURITY | TARGET_INFO, 20);
  NTLM_NONCE.copy(message, 24);
  // An empty list of facts about the target: its length, twice, and its offset.
  message.set([4, 0, 4, 0, 48], 40);
  return message.toString('base64');
}

function provesPassword(message) {
  const hmac = (key, ...parts) => createHmac('md5', key).update(Buffer.concat(parts)).digest();
  const start = message.readUInt32LE(24);
  const response = message.subarray(start, start + message.readUInt16LE(20));
  const key = hmac(NT_HASH, Buffer.from('ANNoffice', 'utf16le'));
  return hmac(key, NTLM_NONCE, response.subarray(16)).equals(response.subarray(0, 16));
}

/** Lets in `office\ann` with the password `password`, by NTLMv2. */
export function startNtlmServer() {
  return serveGuarded((authorization) => {
    const message = Buffer.from(authorization.replace(/^NTLM /, ''), 'base64');
    if (message[8] === 1) return `NTLM ${makeNtlmChallenge()}`;
    if (message[8] !== 3 || !provesPassword(message)) return 'NTLM';
  });
}
