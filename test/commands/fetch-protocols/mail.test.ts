import { readFileSync } from 'node:fs';
import { createServer } from 'node:tls';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { makeCertificate, startSmtp } from '../../support/protocols/python.js';
import { startImap, startPop3, startSlowSmtp } from '../../support/protocols/small-servers.js';
import { fetch, fetchLikeCurl } from './support.js';

const MAIL = 'Subject: hi\r\n\r\n.a line with a dot\r\n';
const ENVELOPE = [
  '--mail-from',
  'ann@example.org',
  '--mail-rcpt',
  'bob@example.org',
  '--mail-rcpt',
  'cy@example.org',
];
const DELIVERED = { from: 'ann@example.org', to: ['bob@example.org', 'cy@example.org'], text: MAIL };

test('SMTP sends a file to several people, and to none if one is refused', async (context) => {
  const { url, firstMessage } = await startSmtp(context);
  const refused = await fetchLikeCurl(
    context,
    [...ENVELOPE, '--mail-rcpt', 'nobody@example.org', '-T', '-', url],
    { input: 'lost' },
  );
  expect(refused).toMatchObject({ status: 55, stderr: expect.stringContaining('550') });
  expect(
    (await fetch([...ENVELOPE, '-T', 'mail.txt', url], { cwd: tempDir({ 'mail.txt': MAIL }) })).status,
  ).toBe(0);
  expect(await firstMessage()).toEqual(DELIVERED);
});

test('SMTP logs in after STARTTLS, and -v hides the password', async (context) => {
  const certificate = makeCertificate(context);
  const { url, firstMessage } = await startSmtp(context, 'starttls', certificate);
  const args = [...ENVELOPE, '--ssl-reqd', '--cacert', certificate.cert, '-T', '-', url];
  expect((await fetchLikeCurl(context, [...args, '-u', 'ann:wrong'])).status).toBe(67);
  const { status, stderr } = await fetch([...args, '-v', '-u', 'ann:secret'], { input: MAIL });
  expect([status, await firstMessage()]).toEqual([0, DELIVERED]);
  expect(stderr).toContain('> AUTH');
  expect(stderr).not.toMatch(new RegExp(['secret', btoa('secret'), btoa('\0ann\0secret')].join('|')));
});

test('SMTPS sends stdin, with its line ends converted', async (context) => {
  const certificate = makeCertificate(context);
  const { url, firstMessage } = await startSmtp(context, 'implicit', certificate);
  await fetch([...ENVELOPE, '--crlf', '--cacert', certificate.cert, '-T', '-', url], {
    input: MAIL.replaceAll('\r', ''),
  });
  expect(await firstMessage()).toEqual(DELIVERED);
});

test('-m ends the wait for a mail to be accepted', async () => {
  const { url } = await startSlowSmtp(() => new Promise(() => {}));
  expect((await fetch([...ENVELOPE, '-m', '1', '-T', '-', url], { input: MAIL })).status).toBe(28);
});

test('POP3 lists, reads and deletes', async (context) => {
  const messages = ['first\r\n', MAIL];
  const { url } = await startPop3(messages);
  expect((await fetchLikeCurl(context, ['-u', 'ann:secret', url])).stdout).toBe(
    `1 7\r\n2 ${MAIL.length}\r\n`,
  );
  expect((await fetchLikeCurl(context, ['-u', 'ann:secret', `${url}/2`])).stdout).toBe(MAIL);
  expect((await fetchLikeCurl(context, ['-u', 'ann:wrong', url])).status).toBe(67);
  expect((await fetch(['-u', 'ann:secret', '-I', '-X', 'DELE', `${url}/1`])).status).toBe(0);
  expect(messages).toEqual([MAIL]);
});

test('IMAP lists, appends and reads', async (context) => {
  const { url } = await startImap([]);
  expect((await fetchLikeCurl(context, ['-u', 'ann:secret', url])).stdout).toContain('INBOX');
  expect(
    (
      await fetch(['-u', 'ann:secret', '-T', 'mail.txt', `${url}/INBOX`], {
        cwd: tempDir({ 'mail.txt': MAIL }),
      })
    ).status,
  ).toBe(0);
  expect((await fetchLikeCurl(context, ['-u', 'ann:secret', `${url}/INBOX;UID=1`])).stdout).toBe(MAIL);
  expect((await fetchLikeCurl(context, ['-u', 'ann:wrong', url])).status).toBe(67);
});

test.for([
  ['pop3s', startPop3, '1'],
  ['imaps', startImap, 'INBOX;UID=1'],
])('%s reads a message', async ([scheme, startServer, path], context) => {
  const { cert, key } = makeCertificate(context);
  const { url } = await startServer([MAIL], scheme, (accept) =>
    createServer({ cert: readFileSync(cert), key: readFileSync(key) }, accept),
  );
  expect((await fetch(['-u', 'ann:secret', '--cacert', cert, `${url}/${path}`])).stdout).toBe(MAIL);
});
