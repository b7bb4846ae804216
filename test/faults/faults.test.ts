import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { tempDir } from '../support/files.js';
import { WITHOUT_KOFFI } from '../support/fs.js';
import { bin, start, sundry, until } from '../support/process.js';
import { listen } from '../support/protocols/loopback.js';
import { writers } from './writers.js';

const OLD = 'earlier data';
const NOISE = randomBytes(24 * 2 ** 20);
/** Noise and then a hole, so that it takes long to read and next to no room. */
const BIG_SIZE = 2 ** 36;
const OTHER_FILE_SYSTEM = '/dev/shm';

const feeds = {};
const keys = {};

beforeAll(async () => {
  const cwd = mkdtempSync(`${tmpdir()}/sundry-test-`);
  writeFileSync(`${cwd}/old`, NOISE);
  await sundry(['key', 'generate', '-o', 'key'], { cwd });
  keys.KEY = `${cwd}/key`;
  keys.RECIPIENT = (await sundry(['key', 'public', 'key'], { cwd })).stdout.trim();
  feeds.age = (await sundry(['encrypt', '-r', keys.RECIPIENT, 'old'], { cwd })).bytes;
  feeds.tar = execFileSync('tar', ['c', 'old'], { cwd, maxBuffer: Infinity });
  return () => rmSync(cwd, { recursive: true });
});

async function serve(send, length) {
  const server = createServer((request, response) => {
    response.writeHead(200, { 'content-length': length, etag: '"1"', 'set-cookie': 'a=b' });
    if (request.method === 'HEAD') response.end();
    else send(response);
  });
  return `http://127.0.0.1:${await listen(server)}/old.tar`;
}

/** Starts a writer's command line in the surroundings that writers.ts describes. */
async function launch(context, { feed }, line, { half = false, bigSize = BIG_SIZE, blocks = 2 ** 22 } = {}) {
  if (!existsSync(OTHER_FILE_SYSTEM)) context.skip(`there is no ${OTHER_FILE_SYSTEM} to move from`);
  const cwd = tempDir({ 'out/old': OLD, 'tmp/.keep': '' });
  const tree = mkdtempSync(`${OTHER_FILE_SYSTEM}/sundry-test-`);
  onTestFinished(() => rmSync(tree, { recursive: true, force: true }));
  writeFileSync(`${tree}/old`, NOISE);
  truncateSync(`${tree}/old`, bigSize);

  const data = feeds[feed] ?? Buffer.alloc(0);
  const send = (stream) => (half ? stream.write(data.subarray(0, data.length / 2)) : stream.end(data));
  const env = {
    ...keys,
    // With koffi, a copy skips the hole and is over before it can be caught.
    ...(/^fs (cp|mv)|Copy\(/.test(line) && half && WITHOUT_KOFFI),
    BIG: `${tree}/old`,
    TREE: tree,
    URL: await serve(send, data.length),
    TMPDIR: `${cwd}/tmp`,
  };
  const running = start(
    'bash',
    ['-c', `ulimit -f ${blocks}; exec "$0" "$1" ${line}`, process.execPath, bin],
    { cwd, env },
  );
  send(running.child.stdin);

  const made = () =>
    readdirSync(cwd, { recursive: true }).filter((path) => !/^(out(\/old)?|tmp(\/\.keep)?)$/.test(path));
  const isWriting = () => {
    try {
      return made().some((path) => statSync(`${cwd}/${path}`).size > 2 ** 20);
    } catch {
      return false;
    }
  };
  /** The earlier data and the source are whole, and nothing was made but what `allowed` matches. */
  const expectNoHarm = (allowed) => {
    expect(readFileSync(`${cwd}/out/old`, 'latin1').slice(0, 100)).toBe(OLD);
    expect(statSync(`${tree}/old`).size).toBe(bigSize);
    expect(made().filter((path) => !allowed?.test(path))).toEqual([]);
  };
  return { ...running, cwd, isWriting, expectNoHarm };
}

function peakMegabytes(pid) {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1000;
}

describe.each(writers.map((writer) => [writer.line, writer]))('%s', (line, writer) => {
  const partFile = writer.resumable ? /^out\/old\.part/ : undefined;

  test('a failing write is reported and loses nothing', async (context) => {
    const { done, expectNoHarm } = await launch(context, writer, line, { blocks: writer.quick ? 0 : 2048 });
    const { status, stderr } = await done;
    expect(stderr).toMatch(/^sundry: .*file too large/m);
    expect(status).toBe(writer.writeStatus ?? 1);
    expectNoHarm(partFile);
  });

  if (writer.quick) return;

  for (const [signal, status] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGKILL', null],
  ]) {
    test(`${signal} loses nothing`, async (context) => {
      const { child, done, isWriting, expectNoHarm } = await launch(context, writer, line, { half: true });
      await until(isWriting, 'the first writes');
      child.kill(signal);
      expect((await done).status).toBe(status);
      expectNoHarm(signal === 'SIGKILL' ? /sundry-|^out\/old\.part/ : partFile);
    });
  }

  test('a closed stdout does not matter to a file', async (context) => {
    const { child, done, cwd } = await launch(context, writer, line, { bigSize: NOISE.length });
    child.stdout.destroy();
    expect((await done).status).toBe(0);
    const written = readdirSync(`${cwd}/out`, { recursive: true }).map(
      (path) => statSync(`${cwd}/out/${path}`).size,
    );
    expect(Math.max(...written)).toBeGreaterThanOrEqual(NOISE.length);
  });

  if (!writer.toStdout) return;

  test('to a closed stdout it ends silently with 141', async (context) => {
    const { child, done, expectNoHarm } = await launch(context, writer, writer.toStdout);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await done).toMatchObject({ status: 141, stderr: '' });
    expectNoHarm();
  });

  test('to a stalled reader it waits in bounded memory, and hears a signal', async (context) => {
    const { child, done, expectNoHarm } = await launch(context, writer, writer.toStdout);
    await once(child.stdout, 'data');
    child.stdout.pause();
    await new Promise((resolve) => setTimeout(resolve, 700));
    expect(peakMegabytes(child.pid)).toBeLessThan(200);
    child.kill('SIGINT');
    await once(child, 'exit');
    child.stdout.resume();
    expect((await done).status).toBe(130);
    expectNoHarm();
  });
});
