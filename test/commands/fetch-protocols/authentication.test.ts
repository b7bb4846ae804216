import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { startDigestServer, startNtlmServer } from '../../support/protocols/challenges.js';
import { startKerberizedServer } from '../../support/protocols/kerberos.js';
import { serveHttp } from '../../support/protocols/loopback.js';
import { fetch, fetchLikeCurl } from './support.js';

test.for([
  ['--digest', startDigestServer, 'ann:secret'],
  ['--anyauth', startDigestServer, 'ann:secret'],
  ['--ntlm', startNtlmServer, 'office\\ann:password'],
])(
  '%s logs in, with a body too, and a wrong password fails with 22',
  async ([flag, startServer, user], context) => {
    const url = `${await startServer()}/a?b=c`;
    const cwd = tempDir({ file: 'content' });
    expect((await fetchLikeCurl(context, [flag, '-u', user, url])).stdout).toBe('GET ');
    expect((await fetchLikeCurl(context, [flag, '-u', user, '-d', 'x=1', url])).stdout).toBe('POST x=1');
    expect((await fetchLikeCurl(context, [flag, '-u', user, '-T', 'file', url], { cwd })).stdout).toBe(
      'PUT content',
    );
    expect((await fetchLikeCurl(context, [flag, '-u', `${user}!`, url])).status).toBe(22);
  },
);

test('--negotiate presents a Kerberos ticket', async (context) => {
  const { url, env } = await startKerberizedServer(context);
  expect((await fetchLikeCurl(context, ['--negotiate', '-u', ':', url], { env })).stdout).toBe(
    'ann@SUNDRY.TEST',
  );
  const withoutTicket = { ...env, KRB5CCNAME: join(tempDir(), 'none') };
  expect((await fetchLikeCurl(context, ['--negotiate', '-u', ':', url], { env: withoutTicket })).status).toBe(
    22,
  );
});

test("another origin's challenge is not answered after a redirect", async () => {
  const guarded = await startDigestServer();
  const url = await serveHttp((_, response) => response.writeHead(302, { Location: guarded }).end());
  expect(await fetch(['--digest', '-u', 'ann:secret', url])).toMatchObject({
    status: 22,
    stderr: expect.stringContaining('401'),
  });
});
