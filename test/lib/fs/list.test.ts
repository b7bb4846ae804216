import { describe, expect, test } from 'vitest';
import { FileNotFoundError, NotADirectoryError } from '../../../src/lib/errors/index.js';
import { encodeName, findFiles, listDir, walk, walkDirs } from '../../../src/lib/fs/index.js';
import { ODD, ODD_IN_BASH, workspace, writeRandomTree } from '../../support/fs.js';

const TREE = `mkdir -p a/b/c .h/i z; touch a.txt a/f .dot .h/g ${ODD_IN_BASH}; ln -s a.txt lf; ln -s a/b ld; ln -s none lx`;
const relative = (root, options) =>
  [...walk(root, options)].map(({ relativePath }) => relativePath).join(' ');

describe('walk', () => {
  test.for([1, 2, 3, 4, 5, 6])('a random tree comes as from find | sort: seed %i', (seed) => {
    const { dir, sh } = workspace();
    writeRandomTree(`${dir}/t`, seed, 300);
    const paths = [...walk(`${dir}/t`, { hidden: true })].map(({ path }) => `${path}\0`);
    expect(encodeName(paths.join('')).toString('latin1')).toBe(
      sh(`find ${dir}/t -mindepth 1 -print0 | sort -z`),
    );
  });

  test('has three orders', () => {
    const { dir } = workspace('mkdir a a-b; touch a/x a-b/y a.txt');
    expect(relative(dir)).toBe('a a-b a-b/y a.txt a/x');
    expect(relative(dir, { order: 'tree' })).toBe('a a/x a-b a-b/y a.txt');
    expect(relative(dir, { order: 'bottom-up' })).toBe('a/x a a-b/y a-b a.txt');
  });

  test('reads a folder only when it gets there', () => {
    const { dir, sh } = workspace('mkdir a');
    const entries = walk(dir);
    expect(entries.next().value).toEqual({
      path: `${dir}/a`,
      relativePath: 'a',
      name: 'a',
      type: 'directory',
      depth: 1,
    });
    sh('mkfifo a/late');
    expect(entries.next().value).toMatchObject({ relativePath: 'a/late', type: 'fifo', depth: 2 });
  });

  test('an excluded folder goes with all below it', () => {
    expect(relative(workspace(TREE).dir, { exclude: ['b/', 'l?', 'x*'] })).toBe('a a.txt a/f z');
  });

  test('a loop of links is an error, and onError lets the walk go on', () => {
    const { dir } = workspace('mkdir a; ln -s .. a/up; touch b');
    expect(() => relative(dir, { followLinks: true })).toThrow(/a\/up': a loop of links/);
    const codes = [];
    expect(relative(dir, { followLinks: true, onError: ({ code }) => codes.push(code) })).toBe('a b');
    expect(codes).toEqual(['ELOOP']);
  });
});

test.for([
  [listDir, {}, `a a.txt ld lf lx ${ODD} z`],
  [listDir, { hidden: true, listLinks: false }, `.dot .h a a.txt ${ODD} z`],
  [listDir, { dirs: false, listLinks: false }, `a.txt ${ODD}`],
  [listDir, { files: false }, 'a ld lf lx z'],
  [findFiles, {}, `a.txt lf ${ODD}`],
  [findFiles, { recursive: true }, `a.txt a/f lf ${ODD}`],
  [findFiles, { recursive: true, hidden: true }, `.dot .h/g a.txt a/f lf ${ODD}`],
  [walkDirs, { sort: true }, '. a a/b a/b/c z'],
  [walkDirs, { sort: true, topDown: false }, 'a/b/c a/b a z .'],
  [walkDirs, { sort: true, depth: 0 }, '.'],
  [walkDirs, { sort: true, depth: 1, hidden: true }, '. .h a z'],
  [walkDirs, { sort: true, followLinks: true }, '. a a/b a/b/c ld ld/c z'],
])('%o with %j', ([iterate, options, expected]) => {
  expect([...iterate(workspace(TREE).dir, options)].join(' ')).toBe(expected);
});

test.for([listDir, findFiles, walkDirs])('%o needs a folder', (iterate) => {
  const { dir } = workspace('touch f');
  expect(() => iterate(`${dir}/none`).next()).toThrow(FileNotFoundError);
  expect(() => iterate(`${dir}/f`).next()).toThrow(NotADirectoryError);
});
