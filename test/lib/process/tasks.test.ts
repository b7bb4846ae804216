import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listTasks, runTasks } from '../../../src/lib/process/index.js';
import { savedForms, tempDir } from '../../support/files.js';
import { isAlive, project, STUBBORN, stubbornIn } from './support.js';

/** Runs tasks in a new package, and adds what they printed and how each ended. */
async function runIn(scripts, names, options = {}) {
  const cwd = project(scripts);
  let printed = '';
  const onOutput = (task, stream, lines) => void (printed += Buffer.from(lines).toString());
  const result = await runTasks(names, { cwd, grace: 50, onOutput, ...options });
  return { ...result, cwd, printed, outcomes: result.tasks.map(({ outcome }) => outcome) };
}

const after = (file) => `until [ -e ${file} ]; do sleep 0.01; done`;

describe('choosing', () => {
  const names = ['b', 'b:js', 'b:css', 'b:js:min', 'b:a/b', 'lint', 'two words', '.dot'];
  const scripts = Object.fromEntries(names.map((name) => [name, `printf '[%s]' '${name}'`]));

  test.for([
    [['b:*'], '[b:js][b:css][b:a/b]'],
    [['b:**'], '[b:js][b:css][b:js:min][b:a/b]'],
    [['*'], '[b][lint][two words]'],
    [['b:{css,js}'], '[b:js][b:css]'],
    [['b:css', 'b:*', 'lint', 'lint'], '[b:css][b:js][b:a/b][lint][lint]'],
    [['two words', '.dot'], '[two words][.dot]'],
    [[`lint -- --fix 'a b' "c\\"" d\\ e`], '[lint][--fix][a b][c"][d e]'],
  ])('%j', async ([requests, printed]) => expect((await runIn(scripts, requests)).printed).toBe(printed));

  test('every name is checked before anything starts', async () => {
    const cwd = project({ build: 'touch ran' });
    await expect(runTasks(['build', 'biuld', 'x:*', 'constructor'], { cwd })).rejects.toMatchObject({
      code: 'ERR_UNKNOWN_TASK',
      message: expect.stringMatching(/no script 'biuld' or 'x:\*' or 'constructor'$/),
      hint: "did you mean 'build'?",
    });
    await expect(runTasks(['none'], { cwd, services: ['build'] })).rejects.toThrow(/no script/);
    await expect(runTasks(['build'], { cwd, services: ['build'], wait: [':0'] })).rejects.toThrow(/port/);
    expect(existsSync(join(cwd, 'ran'))).toBe(false);
    expect((await runTasks(['none'], { cwd, ifPresent: true })).status).toBe(0);
  });

  test('package.json is read however it was saved', async () => {
    for (const content of Object.values(savedForms('{\n"scripts": {"a": "b", "c": 1}\n}\n')))
      expect(await listTasks({ cwd: tempDir({ 'package.json': content }) })).toEqual([
        { name: 'a', command: 'b' },
      ]);
    await expect(listTasks({ cwd: tempDir({ 'package.json': '{\n"a":1,\n}' }) })).rejects.toThrow(
      /package\.json', line 3/,
    );
  });
});

describe('failures', () => {
  const scripts = { ok: 'echo ok', bad: 'exit 3', worse: 'exit 4', endless: 'sleep 60' };

  test.for([
    [['ok', 'bad', 'ok'], {}, 3, ['succeeded', 'failed', 'skipped']],
    [['bad', 'worse', 'ok'], { keepGoing: true }, 3, ['failed', 'failed', 'succeeded']],
    [['endless', 'bad', 'ok'], { jobs: 2 }, 3, ['stopped', 'failed', 'skipped']],
    [['endless', 'ok'], { jobs: 2, race: true }, 0, ['stopped', 'succeeded']],
    [['endless', 'ok'], { timeout: 100 }, 124, ['stopped', 'skipped']],
  ])('%j with %j', async ([names, options, status, outcomes]) =>
    expect(await runIn(scripts, names, options)).toMatchObject({ status, outcomes }),
  );

  test('a failure also stops what an earlier task left behind', async () => {
    const { cwd, status } = await runIn({ ...scripts, daemons: STUBBORN }, ['daemons', 'bad']);
    expect([status, (await stubbornIn(cwd)).filter(isAlive)]).toEqual([3, []]);
  });

  test('a success does not wait for what holds its pipes, nor stop it', async () => {
    const daemon = Number((await runIn({ daemon: 'sleep 60 & echo $!' }, ['daemon'])).printed);
    expect(isAlive(daemon)).toBe(true);
    process.kill(daemon);
  });
});

test('no more than so many run at once', async () => {
  const job = 'echo + >> log; sleep 0.05; echo - >> log';
  const scripts = {
    a: `touch a; ${after('b')}; ${job}`,
    b: `touch b; ${after('a')}; ${job}`,
    c: job,
    d: job,
  };
  const { cwd } = await runIn(scripts, ['*'], { jobs: 2 });
  expect(readFileSync(join(cwd, 'log'), 'utf8').replaceAll('\n', '')).toMatch(/^(\+(\+-)*-)+$/);
});

describe('a service', () => {
  test('is waited for, keeps its stdin, outlasts the tasks and is stopped', async () => {
    const server = `${STUBBORN} echo $$ > up.tmp; mv up.tmp up; cat`;
    const cwd = project({ server, check: 'kill -0 $(cat up) && exit 5' });
    const result = await runTasks(['check'], {
      cwd,
      services: ['server'],
      wait: [join(cwd, 'up')],
      grace: 50,
    });
    expect([result.status, result.tasks[0].outcome]).toEqual([5, 'stopped']);
    expect((await stubbornIn(cwd)).filter(isAlive)).toEqual([]);
  });

  test.for([
    ['exit 7', ['never'], 7, 'skipped'],
    ['true', ['never'], 1, 'skipped'],
    [`${after('began')}; exit 7`, [], 7, 'stopped'],
  ])('that ends is the failure: %s', async ([server, wait, status, outcome]) => {
    const result = await runIn({ server, check: 'touch began; sleep 60' }, ['check'], {
      services: ['server'],
      wait: wait.map((name) => join(tempDir(), name)),
    });
    expect(result).toMatchObject({
      status,
      failure: expect.stringMatching(/^'server'/),
      outcomes: ['failed', outcome],
    });
  });

  test('that dies of an older server is the failure, but a database may be up', async ({
    onTestFinished,
  }) => {
    const older = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    onTestFinished(() => void older.close());
    await once(older, 'listening');
    const address = `127.0.0.1:${older.address().port}`;
    const warnings = [];
    const options = { services: ['server'], wait: [address], onWarning: (text) => warnings.push(text) };
    const result = await runIn({ server: 'sleep 0.2; exit 7', check: 'true' }, ['check'], options);
    expect(result).toMatchObject({ status: 7, outcomes: ['failed', 'skipped'] });

    const up = join(tempDir(), 'up');
    const scripts = { server: `touch ${up}; cat`, check: 'true' };
    expect((await runIn(scripts, ['check'], { ...options, wait: [address, up] })).status).toBe(0);
    expect(warnings).toEqual([expect.stringContaining(`${address} answers before 'server'`)]);
  });

  test('is stopped when the wait runs out', async () => {
    const cwd = project({ server: 'sleep 60', check: 'true' });
    const ended = [];
    const onEnd = (task, { outcome }) => ended.push(`${task.name} ${outcome}`);
    const options = {
      cwd,
      services: ['server'],
      wait: [join(cwd, 'never')],
      waitOptions: { timeout: 0 },
      onEnd,
    };
    await expect(runTasks(['check'], options)).rejects.toMatchObject({ code: 'ETIMEDOUT' });
    expect(ended).toEqual(['server stopped']);
  });
});
