import { expect, test } from 'vitest';
import { expandGlobs, selectPaths } from '../../src/cli/globs.js';
import { glob } from '../../src/lib/fs/index.js';
import { enterWorkspace } from '../support/fs.js';

const [NFC, NFD] = ['caf\u00e9', 'cafe\u0301'];
const TREE = `mkdir -p app/{'[id]',i,x/'[...all]',x/a} 'a{b,c}' dist/sub '!real' ${NFD} real; ln -s real tmp
  touch app/{'[id]',i,x/'[...all]',x/a}/p.js 'a{b,c}'/q dist/{a.js,bundle.js,sub/b.js} '!real/r' ${NFD}/${NFD}.txt real/x.log`;

test.for([
  [['app/[id]/*.js'], {}, 'app/[id]/p.js'],
  [['app/*/[...all]/*.js'], {}, 'app/x/[...all]/p.js'],
  [['{app,none}/[id]/p.js'], {}, 'app/[id]/p.js'],
  [['app/[ij]/*.js'], {}, 'app/i/p.js'],
  [['a{b,c}/*'], {}, 'a{b,c}/q'],
  [['app/[ij]', '!x'], { literal: true }, 'app/[ij] !x'],
  [['dist/*', '!dist/bundle.js'], {}, 'dist/a.js dist/sub'],
  [['!./dist/*.js', 'dist/*'], {}, 'dist/sub'],
  [['dist/**', '!dist/sub/'], {}, 'dist/a.js dist/bundle.js'],
  [['dist/**', '!**/b*.js'], {}, 'dist/a.js dist/sub'],
  [['*', '!bundle.js'], { cwd: 'dist' }, 'a.js sub'],
  [['app/*/p.js', '!app/[id]/*'], {}, 'app/i/p.js'],
  [['real/*', 'dist/a.js', '!tmp/x.log'], {}, 'dist/a.js'],
  [['tmp/*', 'dist/a.js', '!real/x.log'], {}, 'dist/a.js'],
  [['dist/a.js', '!real/*'], {}, 'dist/a.js !real/r'],
  [['dist/**', '!dist'], {}, 'dist/a.js dist/bundle.js dist/sub dist/sub/b.js'],
  [['dist/sub/*', '!./dist/'], {}, 'dist/sub/b.js'],
  [['dist/**', '!dist', '!dist/sub'], {}, 'dist/a.js dist/bundle.js'],
  [['*', '!.'], { cwd: 'dist/sub' }, 'b.js'],
  [['tmp/*', '!./real'], {}, 'tmp/x.log'],
  [['d*/*', 'dist/a.*', '!dist'], {}, 'dist/a.js dist/a.js'],
  [['{dist,real}/*', '!dist'], {}, 'real/x.log'],
  [['!none'], {}, '!none'],
  [['a', '!b'], { creates: true }, 'a !b'],
  [['**/*.js'], { exclude: ['app', 'sub'] }, 'dist/a.js dist/bundle.js'],
  [[`${NFC}/${NFC}*`], {}, `${NFD}/${NFD}.txt`],
  [[`*/${NFC}.txt`, 'caf?'], {}, `${NFD}/${NFD}.txt ${NFD}`],
  [['tmp/*.log'], { throughLinks: false }, 'tmp/x.log'],
  [['*/*.log'], { throughLinks: false }, 'real/x.log'],
])('%j with %j', async ([operands, options, expected]) => {
  enterWorkspace(TREE);
  expect((await expandGlobs(operands, options)).join(' ')).toBe(expected);
});

test('a ! operand holds for any spelling of a path, and below it', async () => {
  const { dir } = enterWorkspace(TREE);
  const { leavesOut } = await selectPaths([`${dir}/dist`, '!dist/sub']);
  expect([`${dir}/dist/sub/b.js`, 'app/../dist/sub', 'dist/subway', 'dist'].map(leavesOut)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test('it is an error that ! operands leave nothing', async () => {
  enterWorkspace(TREE);
  await expect(expandGlobs(['dist/a.js', '!dist'])).rejects.toThrow("no path is left after '!dist'");
});

test("the library's glob takes a folder that exists as a name too", () => {
  enterWorkspace(TREE);
  expect([...glob('app/[id]/*')]).toEqual(['app/[id]/p.js']);
});
