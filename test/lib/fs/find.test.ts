import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { find, removeFound } from '../../../src/lib/fs/index.js';
import { enterWorkspace } from '../../support/fs.js';

const TREE = `mkdir -p src/{lib,void} 'app/[id]' app/i; echo x | tee src/{a.js,lib/b.js,lib/c.ts,.env,run} >/dev/null
  touch src/none; chmod 750 src/run; chmod 666 src/a.js; ln -s lib src/link; touch -d 2001-01-01 src/lib/c.ts`;

test.for([
  [{ name: ['*.ts', 'r?n'] }, 'src/lib/c.ts src/run'],
  [{ name: '[id]' }, 'app/[id] app/i'],
  [{ path: '*/lib/*' }, 'src/lib/b.js src/lib/c.ts'],
  [{ path: 'src/**/*.js' }, 'src/a.js src/lib/b.js'],
  [{ path: './src/{run,none}' }, 'src/none src/run'],
  [{ perm: '750' }, 'src/run'],
  [{ perm: '/o+w', type: 'file' }, 'src/a.js'],
  [{ perm: '-ug+x', type: 'file' }, 'src/run'],
  [{ executable: true, type: ['file', 'symlink'] }, 'src/link src/run'],
  [{ empty: true, exclude: ['app'] }, 'src/none src/void'],
  [{ older: new Date('2002-01-01'), minSize: 1 }, 'src/lib/c.ts'],
  [{ name: '*env', hidden: true }, 'src/.env'],
  [{ name: '*.js', enters: ({ name }) => name !== 'lib' }, 'src/a.js'],
])('find %j', ([options, expected]) => {
  enterWorkspace(TREE);
  expect(Array.from(find('.', options), ({ path }) => path.slice(2)).join(' ')).toBe(expected);
});

test.for([{ name: 'a/b' }, { perm: '+111' }, { perm: 'z' }, { type: 'f' }, { newer: NaN }])(
  'find refuses %j at once',
  (options) =>
    expect(() => find('.', options)).toThrow(expect.objectContaining({ name: 'IllegalArgumentError' })),
);

describe('removeFound', () => {
  test('removes a folder that it has emptied, and its dry run says the same', async () => {
    const { list } = enterWorkspace('mkdir -p t/a/b t/c; touch t/a/b/none; echo x > t/c/full');
    const runs = [[], []];
    for (const [at, dryRun] of [true, false].entries())
      await removeFound('t', { empty: true, dryRun, onChange: ({ path }) => void runs[at].push(path) });
    expect(runs).toEqual(Array(2).fill(['t/a/b/none', 't/a/b', 't/a']));
    expect(list('t')).toEqual(['c/', 'c/full']);
  });

  test('takes nothing that was not found, and goes through no link', async () => {
    const { list } = enterWorkspace('mkdir -p t/x keep; touch t/x/.hidden keep/x; ln -s ../keep t/link');
    await expect(removeFound('t', { name: 'x' })).rejects.toMatchObject({ code: 'ENOTEMPTY' });
    await expect(removeFound('t/link', {})).rejects.toThrow(/through the link/);
    expect(list()).toEqual(['keep/', 'keep/x', 't/', 't/link', 't/x/', 't/x/.hidden']);
  });

  test('refuses to empty the home folder or what holds it, but picks names there', async () => {
    const { dir, list } = enterWorkspace('mkdir -p users/me; touch users/me/{a,b.tmp}');
    vi.stubEnv('HOME', `${dir}/users/me`);
    onTestFinished(() => vi.unstubAllEnvs());
    for (const [root, options] of [
      ['users/me', {}],
      ['users', { type: 'file' }],
      ['.', { name: '*' }],
      ['', { name: 'a' }],
    ])
      await expect(removeFound(root, options)).rejects.toThrow(/^refusing/);
    await removeFound('users/me', { name: '*.tmp' });
    expect(list('users/me')).toEqual(['a']);
  });
});
