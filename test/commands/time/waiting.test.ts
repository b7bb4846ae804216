import { describe, expect, it } from 'vitest';
import { durationFlag, instantFlag } from '../../../src/cli/time/flags.js';
import { tempDir } from '../../support/files.js';
import { startSundry, sundry } from '../../support/process.js';

describe('time sleep', () => {
  it('waits at least as long as asked', async () => {
    const start = Date.now();
    expect((await sundry(['time', 'sleep', '0.6'])).status).toBe(0);
    expect(Date.now() - start).toBeGreaterThanOrEqual(600);
  });

  it('waits until a time', async () => {
    const end = Date.now() + 800;
    expect((await sundry(['time', 'sleep', '--until', `@${end / 1000}`])).status).toBe(0);
    expect(Date.now()).toBeGreaterThanOrEqual(end - 1);
  });

  it.each([
    [['-5m'], /negative/],
    [['--until', 'yesterday'], /already passed/],
  ])('warns and returns for %j', async (args, message) => {
    expect(await sundry(['time', 'sleep', ...args])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('time measure', () => {
  it('passes on the streams, the flags and the status', async () => {
    const result = await sundry(['time', 'measure', '--', 'sh', '-c', 'cat; echo $0; exit 3', '--json'], {
      input: 'in ',
    });
    expect(result).toMatchObject({
      status: 3,
      stdout: 'in --json\n',
      stderr: expect.stringMatching(/^elapsed [\d.]+s\n$/),
    });
  });

  it('reports as JSON', async () => {
    const report = JSON.parse(
      (await sundry(['time', 'measure', '--json', 'sh', '-c', 'sleep 0.2; kill -9 $$'])).stderr,
    );
    expect(report.status).toBe(137);
    expect(report.seconds).toBeGreaterThanOrEqual(0.2);
  });

  it.each([
    ['./missing', 127],
    ['./data', 126],
  ])('cannot run %s', async (program, status) => {
    const result = await sundry(['time', 'measure', program], { cwd: tempDir({ data: '' }) });
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(`cannot run '${program}'`) });
  });

  it('hands a stop signal to the command', async () => {
    const script = 'trap "echo stopped; exit" TERM; echo ready; for i in $(seq 300); do sleep 0.1; done';
    const { child, waitFor, done } = startSundry(['time', 'measure', 'sh', '-c', script]);
    await waitFor(/ready/);
    child.kill('SIGTERM');
    expect(await done).toMatchObject({ status: 143, stdout: 'ready\nstopped\n' });
  });
});

describe('the flags for other commands', () => {
  it('give milliseconds', async () => {
    expect([await durationFlag().parse('1.5'), await durationFlag().parse('2m')]).toEqual([1500, 120_000]);
    expect(await instantFlag().parse('1970-01-01T01:00:00.0005+01:00')).toBe(0.5);
    expect(() => durationFlag().parse('-1')).toThrow('negative');
  });
});
