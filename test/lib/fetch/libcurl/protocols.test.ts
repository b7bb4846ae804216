import { randomBytes } from 'node:crypto';
import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MQTT_MESSAGE_LIMIT } from '../../../../src/lib/curl/limits.js';
import { IoError, LimitError } from '../../../../src/lib/errors/index.js';
import { startFtp } from '../../../support/protocols/python.js';
import { serveLines, startMqtt, startSlowSmtp, startTftp } from '../../../support/protocols/small-servers.js';
import { startSshd } from '../../../support/protocols/sshd.js';
import { ANN, bodyOf, readBody, readText, send, streamOf } from './support.js';

const DATA = randomBytes(5_000_000);
const SMALL = DATA.subarray(0, 5000);

async function startSsh(context, scheme, files) {
  const { dir, home, port } = await startSshd(context, files);
  const changes = {
    credentials: { username: 'ann' },
    tls: { keyFile: join(home, '.ssh/id_ed25519') },
    curlOptions: [['SSH_KNOWNHOSTS', join(home, '.ssh/known_hosts')]],
  };
  return { dir, url: `${scheme}://127.0.0.1:${port}${dir}`, changes };
}

const SERVERS = {
  ftp: async (context, files) => ({ ...(await startFtp(context, files)), changes: { credentials: ANN } }),
  sftp: (context, files) => startSsh(context, 'sftp', files),
  scp: (context, files) => startSsh(context, 'scp', files),
};

describe.for(Object.keys(SERVERS))('%s', (scheme) => {
  test('moves megabytes each way, from a source that reuses its buffer', async (context) => {
    const { dir, url, changes } = await SERVERS[scheme](context, {});
    function* open() {
      const buffer = Buffer.alloc(1_000_000);
      for (let start = 0; start < DATA.length; start += buffer.length)
        yield buffer.fill(DATA.subarray(start, start + buffer.length));
    }
    await send(`${url}/a`, { ...changes, body: { size: DATA.length, repeatable: false, open } });
    expect(readFileSync(join(dir, 'a')).equals(DATA)).toBe(true);
    const response = await send(`${url}/a`, changes);
    expect(response.size).toBe(DATA.length);
    expect((await readBody(response)).equals(DATA)).toBe(true);
  });

  test('resumes in the middle and at the end, but not past it', async (context) => {
    const { url, changes } = await SERVERS[scheme](context, { a: '0123456789' });
    for (const [resumeFrom, rest] of [
      [4, '456789'],
      [10, ''],
    ]) {
      const response = await send(`${url}/a`, { ...changes, resumeFrom });
      expect([response.size, await readText(response)]).toEqual([rest.length, rest]);
    }
    await expect(send(`${url}/a`, { ...changes, resumeFrom: 11 })).rejects.toMatchObject({ curlCode: 36 });
  });
});

test.for(['ftp', 'sftp'])(
  '%s tells when a file changed, also when all of it is held already',
  async (scheme, context) => {
    const { dir, url, changes } = await SERVERS[scheme](context, { a: 'abc' });
    const modified = new Date('2020-02-03T04:05:06Z');
    utimesSync(join(dir, 'a'), modified, modified);
    for (const resumeFrom of [0, 3])
      expect(await send(`${url}/a`, { ...changes, resumeFrom })).toMatchObject({ modified });
  },
);

test('FTP reuses a connection only for the same user', async (context) => {
  const { url, countConnections } = await startFtp(context, { a: 'abc' });
  for (const credentials of [ANN, ANN, undefined, ANN]) {
    const response = await send(`${url}/a`, { credentials });
    expect([await readText(response), response.status]).toEqual(['abc', 226]);
  }
  expect(await countConnections()).toBe(2);
});

test('TFTP waits for a slow source, and resumes by dropping the start', async () => {
  const files = {};
  const url = await startTftp(files);
  const body = streamOf(async function* () {
    for (let start = 0; start < SMALL.length; start += 700) {
      await new Promise((resolve) => setTimeout(resolve, 5));
      yield SMALL.subarray(start, start + 700);
    }
  });
  await send(`${url}/a`, { body });
  expect(files.a).toEqual(SMALL);
  expect(await readBody(send(`${url}/a`, { resumeFrom: 1300 }))).toEqual(SMALL.subarray(1300));
});

describe('mail', () => {
  test('whose source fails is not sent', async () => {
    const { url, heard } = await startSlowSmtp(() => {});
    const error = new IoError('cannot read');
    const body = streamOf(function* () {
      yield Buffer.from('half\r\n');
      throw error;
    });
    await expect(send(url, { body, mailRcpt: ['a@example.org'] })).rejects.toBe(error);
    expect(heard).toContain('DATA');
    expect(heard).not.toContain('.');
  });

  test.for([
    { mailFrom: 'a\r\nRSET' },
    { mailRcpt: ['a\nRSET'] },
    { credentials: { username: 'a', password: 'b\r\nRSET' } },
  ])('refuses the line break in %j', async (changes) => {
    const { url, heard } = await startSlowSmtp(() => {});
    await expect(send(url, changes)).rejects.toThrow('cannot hold a line break');
    expect(heard).toEqual([]);
  });
});

test('a body is refused where it would be dropped', async () => {
  const { url } = await serveLines('pop3', [], () => []);
  await expect(send(url, { body: bodyOf('a') })).rejects.toMatchObject({
    curlCode: 25,
    message: "the protocol 'pop3' cannot send data",
  });
});

test('an MQTT message has a limit', async () => {
  const { url } = await startMqtt();
  await expect(send(`${url}/a`, { body: bodyOf(Buffer.alloc(MQTT_MESSAGE_LIMIT.max + 1)) })).rejects.toThrow(
    LimitError,
  );
});
