import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tempDir } from '../../support/files.js';
import { makeSshKey, startSshd } from '../../support/protocols/sshd.js';
import { fetch, fetchLikeCurl } from './support.js';

test.for(['sftp', 'scp'])(
  '%s uploads and downloads, with the usual key or a locked one',
  async (scheme, context) => {
    const { address, dir, home, env } = await startSshd(context);
    const url = `${scheme}://${address}${dir}`;
    const cwd = tempDir({ 'a.txt': 'hello' });
    expect(await fetch(['-T', 'a.txt', `${url}/`], { cwd, env })).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(dir, 'a.txt'), 'utf8')).toBe('hello');

    const locked = ['--key', join(home, 'locked'), '--pass'];
    expect((await fetchLikeCurl(context, [...locked, 'open', `${url}/a.txt`], { env })).stdout).toBe('hello');
    expect((await fetchLikeCurl(context, [...locked, 'open', `${url}/missing`], { env })).status).toBe(78);
    expect(await fetch([...locked, 'wrong', `${url}/a.txt`], { env })).toMatchObject({
      status: 67,
      stderr: expect.stringContaining('--key'),
    });
  },
);

test('SFTP takes stdin, lists the home folder and reads a range', async (context) => {
  const { address, env } = await startSshd(context);
  const url = `sftp://${address}/~`;
  await fetch(['-T', '-', `${url}/digits`], { env, input: '0123456789' });
  expect((await fetch(['-l', `${url}/`], { env })).stdout.split('\n')).toContain('digits');
  expect((await fetch(['-r', '3-5', `${url}/digits`], { env })).stdout).toBe('345');
});

test('SFTP honours -z, and sends a last command once the file is in place', async (context) => {
  const [{ address, dir, env }, cwd] = [await startSshd(context, { a: 'text' }), tempDir()];
  const line = [`sftp://${address}${dir}/a`, '-O'];
  expect((await fetch([...line, '-z', '1 Jan 2100'], { cwd, env })).status).toBe(0);
  expect(readdirSync(cwd)).toEqual([]);
  expect((await fetch([...line, '-z', '1 Jan 2000', '-Q', `-rm ${dir}/a`], { cwd, env })).status).toBe(0);
  expect([readFileSync(join(cwd, 'a'), 'utf8'), readdirSync(dir)]).toEqual(['text', []]);
});

describe('the host key', () => {
  test('must be the one in known_hosts, or nothing is sent', async (context) => {
    const { address, dir, home, env, port } = await startSshd(context);
    const args = ['--key', join(home, '.ssh/id_ed25519'), '-T', '-', `sftp://${address}/~/a`];
    for (const known of ['', `[127.0.0.1]:${port} ${makeSshKey(join(home, 'other'))}`]) {
      writeFileSync(join(home, '.ssh/known_hosts'), known);
      expect(await fetchLikeCurl(context, args, { env })).toMatchObject({
        status: 60,
        stderr: expect.stringContaining('is unknown or has changed'),
      });
    }
    rmSync(join(home, '.ssh/known_hosts'));
    expect(await fetch(args, { env })).toMatchObject({
      status: 60,
      stderr: expect.stringContaining('there is no'),
    });
    expect((await fetch(['--knownhosts', join(home, 'missing'), ...args], { env })).status).toBe(60);
    expect(readdirSync(dir)).toEqual([]);
    expect((await fetch(['-k', ...args], { env })).status).toBe(0);
    expect(readdirSync(dir)).toEqual(['a']);
  });

  test('may be in another list with hashed names, or be given by its fingerprint', async (context) => {
    const { address, home, env, hostKey } = await startSshd(context, { a: 'text' });
    const list = join(home, 'hosts');
    renameSync(join(home, '.ssh/known_hosts'), list);
    execFileSync('ssh-keygen', ['-H', '-f', list], { stdio: 'ignore' });
    const get = (...args) => fetch([...args, `sftp://${address}/~/a`], { env });
    const fingerprint = (key) => createHash('sha256').update(key).digest('base64');
    expect((await get('--knownhosts', list)).stdout).toBe('text');
    expect(
      (await get('--hostpubsha256', fingerprint(Buffer.from(hostKey.split(' ')[1], 'base64')))).stdout,
    ).toBe('text');
    expect((await get('--hostpubsha256', fingerprint('another key'))).status).toBe(60);
  });
});
