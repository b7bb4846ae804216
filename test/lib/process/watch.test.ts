import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { runOnChanges, watchFiles } from '../../../src/lib/process/index.js';
import { selectByGlobs } from '../../../src/lib/process/watch/selection.js';
import { SelfTriggerDetector } from '../../../src/lib/process/watch/self-trigger.js';
import { tempDir } from '../../support/files.js';
import { until } from '../../support/process.js';

let saves = 0;

function folder(files) {
  const cwd = tempDir(files);
  const at = (path) => join(cwd, path);
  const save = (path) => {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), 'x'.repeat(++saves));
  };
  return { cwd, at, save };
}

async function watching(globs, options) {
  const changes = watchFiles(globs, { settle: 50, ...options });
  onTestFinished(() => changes.return());
  const next = async () => (await changes.next()).value;
  expect(await next()).toEqual([]);
  return next;
}

test.for([
  [['src'], ['src', 'src/a', 'src/b/c'], ['srcx', 'src/.a.swp', 'src/a~', 'src/node_modules/a']],
  [['**/*.ts'], ['a.ts', 'b/c/a.ts'], ['a.js', '.git/a.ts', 'node_modules/x/a.ts', '../a.ts']],
  [
    ['node_modules/x/**', '.git/HEAD', '.env*'],
    ['node_modules/x/a', '.git/HEAD', '.env.local'],
    ['.git/index'],
  ],
  [['src/*'], ['src/a'], ['src/b/c']],
  [
    ['p/*/src', '*.{js,ts}'],
    ['p/a/src/b/c', 'a.ts'],
    ['p/a/lib/c', 'p/a.ts'],
  ],
  [
    ['.', '!dist', '!**/*.log'],
    ['a', 'b/dist/c'],
    ['dist/a', 'b/c.log'],
  ],
  [
    ['app/[id].js', '../lib/'],
    ['app/[id].js', '../lib/a'],
    ['app/x.js', '../lib'],
  ],
])('%j takes %j', ([globs, taken, left]) => {
  const cwd = join(tempDir(), 'a [b]');
  mkdirSync(cwd);
  const { takes } = selectByGlobs(globs, cwd);
  expect([...taken, ...left].filter((path) => takes(join(cwd, path)))).toEqual(taken);
});

test.for([undefined, 20])('atomic saves are heard again and again, with poll: %s', async (poll) => {
  const { cwd, at, save } = folder({ 'src/a': '' });
  const next = await watching('src/**', { cwd, poll });
  for (let round = 0; round < 3; round++) {
    save('new');
    renameSync(at('new'), at('src/a'));
    expect(await next()).toEqual(['src/a']);
  }
});

test('a burst is one list, without what has come and gone or only changed its mode', async () => {
  const { cwd, at, save } = folder({ 'src/a': '', 'src/b': '', 'src/c': '' });
  const next = await watching('src', { cwd });
  ['src/a', 'src/4913', 'src/new/deep/d', 'other'].forEach(save);
  ['src/b', 'src/4913'].forEach((path) => rmSync(at(path)));
  chmodSync(at('src/c'), 0o600);
  expect(await next()).toEqual(['src/a', 'src/b', 'src/new/deep/d']);
});

test.for(['src', '../outer/src'])(
  '%s may be missing, removed and made again, slowly or at once',
  async (name) => {
    const { cwd, at, save } = folder({ 'work/x': '' });
    const [path, warnings] = [`${name}/in/a`, []];
    const next = await watching(`${name}/**`, {
      cwd: join(cwd, 'work'),
      onWarning: (text) => warnings.push(text),
    });
    const write = () => save(join('work', path));
    const remove = () => rmSync(at(join('work', name.replace('/src', ''))), { recursive: true });
    for (const steps of [[write], [remove], [write], [remove, write], [write], [remove, write], [write]]) {
      for (const step of steps) step();
      expect(await next()).toEqual([path]);
    }
    expect(warnings).toEqual([`'${name}/**' matches no file yet`]);
  },
);

test('the lists keep a copy true through random changes to files and folders', async () => {
  const { cwd, at, save } = folder({ 'src/mark': '' });
  const next = await watching('src', { cwd, settle: 10 });
  const read = (path) => (existsSync(at(path)) ? readFileSync(at(path), 'utf8') : undefined);
  const place = fc
    .array(fc.constantFrom('a', 'b'), { minLength: 1, maxLength: 3 })
    .map((names) => `src/${names.join('/')}`);
  const step = fc.tuple(fc.constantFrom('save', 'save', 'remove', 'move', 'rest'), place, place);
  const copy = { 'src/mark': '' };
  for (const steps of fc.sample(fc.array(step, { maxLength: 5 }), { numRuns: 25, seed: 1 })) {
    for (const [action, path, other] of [...steps, ['mark']]) {
      if (action === 'save') save(`${path}/file`);
      else if (action === 'remove') rmSync(at(path), { recursive: true, force: true });
      else if (action === 'move') await rename(at(path), at(other)).catch(() => {});
      else if (action === 'rest') await new Promise((resolve) => setTimeout(resolve, 3));
      else save('src/mark');
    }
    const files = readdirSync(at('src'), { recursive: true }).filter((path) => /file|mark/.test(path));
    const truth = Object.fromEntries(files.map((path) => [`src/${path}`, read(`src/${path}`)]));
    while (!isDeepStrictEqual(copy, truth))
      for (const path of await next()) {
        copy[path] = read(path);
        if (copy[path] === undefined) delete copy[path];
      }
  }
  expect(Object.keys(copy).length).toBeGreaterThan(1);
});

test('links are followed, and a loop does no harm', async () => {
  const { cwd, at, save } = folder({ 'src/a': '', 'shared/b': '' });
  symlinkSync('../shared', at('src/shared'));
  symlinkSync('.', at('src/loop'));
  symlinkSync('none', at('src/broken'));
  const next = await watching('src', { cwd });
  save('shared/b');
  expect(await next()).toEqual(['src/shared/b']);
});

test('a change stops the run and waits for it, and a failure does not end the watch', async () => {
  const { cwd, save } = folder({ a: '', b: '' });
  const [stop, log] = [new AbortController(), []];
  const run = async (signal, changed) => {
    log.push(`run ${changed}`);
    if (changed.length === 0) throw new Error('failed');
    await new Promise((resolve) => signal.addEventListener('abort', resolve));
    await new Promise((resolve) => setTimeout(resolve, 20));
    log.push(`stopped ${signal.reason === 'SIGTERM'}`);
  };
  const onError = ({ message }) => log.push(message);
  const done = runOnChanges('*', run, { cwd, settle: 20, signal: stop.signal, onError });
  for (const [last, step] of [
    ['failed', () => save('a')],
    ['run a', () => save('b')],
    ['run b', () => stop.abort('SIGTERM')],
  ]) {
    await until(() => log.at(-1) === last);
    step();
  }
  await expect(done).rejects.toMatchObject({ name: 'AbortError' });
  expect(log).toEqual(['run ', 'failed', 'run a', 'stopped false', 'run b', 'stopped true']);
  await expect(runOnChanges('*', run, { cwd })).rejects.toThrow('failed');
  await expect(runOnChanges('!a', run, { cwd })).rejects.toThrow('nothing to watch');
});

test('only changes that keep time with the runs are taken for their own', () => {
  const warned = (runs) => {
    const detector = new SelfTriggerDetector();
    return runs.flatMap(([offset, duration], n) => detector.note([`a${n}`, 'out'], offset, duration) ?? []);
  };
  expect(warned(Array(9).fill([40, 50]))).toEqual(['out']);
  expect(warned(Array(9).fill([20_000]))).toEqual(['out']);
  expect(warned(Array(9).fill([900, 50]))).toEqual([]);
  expect(warned([9000, 30_000, 5000, 12_000, 60_000, 7000].map((offset) => [offset]))).toEqual([]);
});
