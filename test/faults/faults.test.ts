import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { until } from '../support/process.js';
import { launch, NOISE } from './launch.js';
import { writers } from './writers.js';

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
});

test.concurrent.for(writers.filter(({ toStdout }) => toStdout))(
  '$toStdout waits for a stalled reader in bounded memory, and hears a signal',
  async (writer, context) => {
    const { expect } = context;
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
  },
);
