import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { savedForms, tempDir } from '../../support/files.js';
import { shell, startSundry, sundry } from '../../support/process.js';

describe('times on stdin', () => {
  it.concurrent.for(Object.entries(savedForms('2024-01-31\n10 Mar 2024\n')))(
    'are read from a list with %s',
    async ([, input], { expect }) => {
      expect(await sundry(['time', 'convert'], { input })).toMatchObject({
        status: 0,
        stdout: '2024-01-31\n2024-03-10\n',
      });
    },
  );

  it.each([
    [['add', '-', '1mo'], '2024-02-29'],
    [['trunc', '-', 'year'], '2024-01-01'],
    [['set', '-', '--day', '2'], '2024-01-02'],
    [['info', '-', '--field', 'day'], '31'],
  ])('go on after a bad line in %j', async (args, answer) => {
    const { status, stdout, stderr } = await sundry(['time', ...args], {
      input: '2024-01-31\n \nnonsense\n2024-01-31',
    });
    expect([status, stdout]).toEqual([1, `${answer}\n${answer}\n`]);
    expect(stderr).toMatch(/^sundry: line 3: 'nonsense' is not a time\n/);
  });

  it('may end with CR, and warn once of what is ambiguous', async () => {
    const { stdout, stderr } = await sundry(['time', 'convert', '--year', '2020'], {
      input: 'Mar-24\rApr-24\r13.06.2024\r',
    });
    expect(stdout).toBe('2020-03-24\n2020-04-24\n');
    expect(stderr).toMatch(/^sundry: warning: 'Mar-24' is ambiguous.*\nsundry: line 3: .*in a list/);
  });

  it('skip the holidays of every file', async () => {
    const cwd = tempDir({ a: '2024-12-25\n', b: '2024-12-26 Boxing Day\n' });
    const line = ['time', 'add', '-', '1bd', '--holidays', 'a', '--holidays', 'b'];
    expect((await sundry(line, { cwd, input: '2024-12-24' })).stdout).toBe('2024-12-27\n');
  });

  it('number a bad line far into the stream, in JSON too', async () => {
    const { stderr, stdout } = await sundry(['time', 'convert', '--json'], {
      input: `${'2024-01-31\n'.repeat(20_000)}2024-02-31\n`,
    });
    expect(JSON.parse(stderr).error).toMatchObject({
      code: 'ERR_INVALID_TIME',
      message: expect.stringMatching(/^line 20001: /),
    });
    expect(stdout.split('\n')).toHaveLength(20_001);
  });

  it('go on after a bad operand among several', async () => {
    expect(await sundry(['time', 'convert', 'bad', '2024-1-1'])).toMatchObject({
      status: 1,
      stdout: '2024-01-01\n',
    });
  });

  it.each([[[]], [['--in-text']]])('flow line by line with %j', async (flags) => {
    const { child, waitFor, done } = startSundry(['time', 'convert', '-z', '+01:00', ...flags]);
    for (const hour of [10, 11]) {
      child.stdin.write(`2024-01-01T${hour}:00:00Z\n`);
      await waitFor(new RegExp(`T${hour + 1}:00:00\\+01:00\n`));
    }
    child.kill('SIGINT');
    expect((await done).status).toBe(130);
  });

  it('are rewritten in text whose other bytes stay', async () => {
    const log = (stamp) => Buffer.from(`\xff\0 ${stamp} ok\r\n2024-02-30 00:00`, 'latin1');
    const { status, bytes, stderr } = await sundry(['time', 'convert', '--in-text', '-u'], {
      input: log('10/Mar/2024:13:00:00 +0100'),
    });
    expect([status, bytes]).toEqual([1, log('2024-03-10T12:00:00+00:00')]);
    expect(stderr).toMatch(/^sundry: line 2: /);
  });

  it('are not appended to their own file', async () => {
    const { status, stderr } = await shell('sundry time convert < list >> list', {
      cwd: tempDir({ list: '2024-01-01\n' }),
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining('also an input')]);
  });
});

describe('endless output', () => {
  it.each(['seq 0001-01-01 9999-01-01 --step 1s', 'random 0001-01-01 9999-01-01 --count 9000000000000'])(
    'of %s ends when its reader goes',
    async (line) => {
      expect(await shell(`sundry time ${line} | head -1`)).toMatchObject({ status: 141, stderr: '' });
    },
  );
});

describe('time merge', () => {
  const logs = {
    'a.log': '2024-03-10 12:00 a\n trace\n2024-03-10 14:00 a\n',
    'b.log': '2024-03-10T12:00Z b\n',
  };

  it('reads zoneless lines in --from-zone, and expands globs', async () => {
    const { stdout } = await sundry(['time', 'merge', '--from-zone', '+01:00', '*.log', '-'], {
      cwd: tempDir(logs),
      input: '2024-03-10T11:30Z stdin',
    });
    expect(stdout).toBe(
      '2024-03-10 12:00 a\n trace\n2024-03-10T11:30Z stdin\n2024-03-10T12:00Z b\n2024-03-10 14:00 a\n',
    );
  });

  it('opens compressed logs, and labels the lines within its bounds', async () => {
    const cwd = tempDir({ ...logs, 'c.gz': gzipSync('Mar 10 13:00:00 c\n') });
    const flags = [
      '-u',
      '--label',
      '--year',
      '2024',
      '--since',
      '2024-03-10 12:30',
      '--until',
      '2024-03-10 14:00',
    ];
    expect(await sundry(['time', 'merge', '*', ...flags], { cwd })).toMatchObject({
      stdout: 'c.gz: Mar 10 13:00:00 c\na.log: 2024-03-10 14:00 a\n',
      stderr: '',
    });
  });

  it('goes on without a missing log, but does not replace a file with the result', async () => {
    const cwd = tempDir({ ...logs, out: 'old' });
    expect(await sundry(['time', 'merge', 'none', 'b.log'], { cwd })).toMatchObject({
      status: 1,
      stdout: logs['b.log'],
    });
    expect((await sundry(['time', 'merge', 'none', 'b.log', '-o', 'out'], { cwd })).status).toBe(1);
    expect(readFileSync(`${cwd}/out`, 'utf8')).toBe('old');
  });

  it('writes a file, unless that is one of the logs', async () => {
    const cwd = tempDir(logs);
    expect((await sundry(['time', 'merge', 'a.log', 'b.log', '-o', 'b.log'], { cwd })).status).toBe(2);
    await sundry(['time', 'merge', 'b.log', '-o', 'out'], { cwd });
    expect(readFileSync(`${cwd}/out`, 'utf8')).toBe(logs['b.log']);
  });

  it('warns of a log in which it finds no timestamp', async () => {
    const { status, stderr } = await sundry(['time', 'merge', '-'], { input: '10.03.2024 a\n' });
    expect([status, stderr]).toEqual([0, expect.stringContaining('warning: stdin has no timestamp')]);
  });
});
