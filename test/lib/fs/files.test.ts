import { closeSync, openSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as errors from '../../../src/lib/errors/index.js';
import * as fs from '../../../src/lib/fs/index.js';
import { enterWorkspace, isRoot, ODD, otherDevice, writeManyFiles } from '../../support/fs.js';

const TREE =
  'mkdir -p d/e empty; printf hello > f; ln f hard; ln -s f lf; ln -s d ld; ln -s none broken; ln -s loop loop';

const enter = (script = TREE) => enterWorkspace(script);

describe('questions', () => {
  test.for([
    ['exists', 'f d lf ld', 'broken none loop f/x'],
    ['isDir', 'd ld', 'f lf'],
    ['isFile', 'f lf', 'd ld /dev/null'],
    ['isSymlink', 'lf ld broken loop', 'f d'],
    ['isMount', '/ /proc', 'd f'],
  ])('%s holds for %s and not for %s', ([name, yes, no]) => {
    enter();
    expect(
      `${yes} ${no}`
        .split(' ')
        .filter((path) => fs[name](path))
        .join(' '),
    ).toBe(yes);
  });

  test('the getters follow links', () => {
    enter(`${TREE}; chmod 4640 f`);
    const answers = [fs.getFileSize, fs.getMode, fs.getUid, fs.getGid].map((get) => get('lf'));
    expect(answers).toEqual([5, 0o4640, process.getuid(), process.getgid()]);
  });

  test('sameFile sees through links, and takes descriptors', () => {
    enter();
    const fd = openSync('f', 'r');
    onTestFinished(() => closeSync(fd));
    expect(['hard', 'lf', 'ld/../f', fd, 'd'].map((other) => fs.sameFile('f', other))).toEqual([
      true,
      true,
      true,
      true,
      false,
    ]);
  });
});

test.for([
  ...[
    'isDir',
    'isFile',
    'isSymlink',
    'isMount',
    'getFileSize',
    'getMode',
    'getUid',
    'getGid',
    'chdir',
    'remove',
    'rmTree',
  ].map((name) => [name, ['none'], 'FileNotFoundError']),
  ['sameFile', ['f', 'none'], 'FileNotFoundError'],
  ['chmod', ['none', 0o644], 'FileNotFoundError'],
  ['chmod', ['f', 0o10000], 'IllegalArgumentError'],
  ['chown', ['none', -1, -1], 'FileNotFoundError'],
  ['chown', ['f', -2, 0], 'IllegalArgumentError'],
  ['copyMode', ['none', 'f'], 'FileNotFoundError'],
  ['umask', [-1], 'IllegalArgumentError'],
  ['exists', ['a\0b'], 'IllegalArgumentError'],
  ['chdir', ['f'], 'NotADirectoryError'],
  ['mkdir', ['d'], 'FileExistsError'],
  ['mkdir', ['f', { parents: true }], 'FileExistsError'],
  ['mkdir', ['f/x/y', { parents: true }], 'NotADirectoryError'],
  ['mkdir', ['x/y'], 'FileNotFoundError'],
  ['mkdir', [''], 'FileNotFoundError'],
  ['symlink', ['x', 'f'], 'FileExistsError'],
  ['rename', ['none', 'x'], 'FileNotFoundError'],
  ['remove', ['d'], 'SystemError'],
  ['rmTree', ['f'], 'NotADirectoryError'],
  ['rmTree', ['ld/'], 'NotADirectoryError'],
  ['rmTree', ['d/e/..'], 'IllegalArgumentError'],
  ['copy', ['f', 'd'], 'IsADirectoryError'],
  ['copy', ['f', 'ld'], 'IsADirectoryError'],
  ['copy', ['d', 'x'], 'IsADirectoryError'],
  ['copy', ['none', 'x'], 'FileNotFoundError'],
  ['copy', ['f', 'lf'], 'IllegalArgumentError'],
  ['copy', ['f', 'hard'], 'IllegalArgumentError'],
  ['copyTree', ['d', 'empty'], 'FileExistsError'],
  ['copyTree', ['d', 'broken'], 'FileExistsError'],
  ['copyTree', ['f', 'x'], 'NotADirectoryError'],
  ['copyTree', ['d', 'ld/x/y'], 'IllegalArgumentError'],
  ['moveDir', ['d', 'empty'], 'IsADirectoryError'],
  ['moveDir', ['d', 'f'], 'NotADirectoryError'],
  ['moveDir', ['f', 'x'], 'NotADirectoryError'],
  ['moveDir', ['d', 'ld'], 'IllegalArgumentError'],
  ['moveDir', ['d', 'd/e/x'], 'IllegalArgumentError'],
])('%s%j throws %s and changes nothing', async ([name, args, type]) => {
  const { list } = enter();
  const before = list();
  await expect((async () => fs[name](...args))()).rejects.toThrow(errors[type]);
  expect(list()).toEqual(before);
});

describe('changes', () => {
  test('mkdir gives the mode, less the umask, to the last folder', () => {
    enter('');
    expect(fs.umask(0o27)).toBe(0o22);
    fs.mkdir('a/./b/../c/', { parents: true, mode: fs.S_IRWXU | fs.S_IRWXO });
    fs.mkdir('a/c', { parents: true });
    expect(['a', 'a/b', 'a/c'].map(fs.getMode)).toEqual([0o750, 0o750, 0o700]);
  });

  test('remove takes a file, a link or an empty folder', () => {
    const { list } = enter();
    for (const path of ['f', 'ld', 'broken', 'empty', 'loop']) fs.remove(path);
    expect(list()).toEqual(['d/', 'd/e/', 'hard', 'lf']);
  });

  test('chown keeps what is -1', () => {
    enter();
    const [uid, gid] = isRoot ? [12, 34] : [process.getuid(), process.getgroups().at(-1)];
    fs.chown('f', uid, -1);
    fs.chown('f', -1, gid);
    expect([fs.getUid('f'), fs.getGid('f')]).toEqual([uid, gid]);
  });

  test('a name that is not UTF-8 survives every operation', async (context) => {
    const { dir, list } = enter('echo hi > f; chmod 640 f');
    const away = `${otherDevice(context)}/${ODD}`;
    fs.mkdir(`${ODD}/${ODD}`, { parents: true });
    fs.chdir(ODD);
    expect(fs.cwd()).toBe(`${dir}/${ODD}`);
    await fs.copy('../f', `${ODD}1`, { permissions: false });
    fs.rename(`${ODD}1`, `${ODD}2`);
    fs.symlink(`${ODD}2`, `${ODD}3`);
    fs.copyMode('../f', `${ODD}3`);
    fs.chdir('..');
    await fs.moveDir(ODD, away);
    await fs.copyTree(away, ODD, { copySymbolically: true });
    expect(list()).toEqual(['f', 'xölx/', 'xölx/xölx/', 'xölx/xölx2', 'xölx/xölx3']);
    expect([fs.readLink(`${ODD}/${ODD}3`), fs.getMode(`${ODD}/${ODD}2`)]).toEqual([`${ODD}2`, 0o640]);
    await fs.rmTree(ODD);
    expect(list()).toEqual(['f']);
  });
});

describe('copying', () => {
  test.for([
    [{}, '666 666', false],
    [{ permissions: false }, '644 600', false],
    [{ metadata: true }, '666 666', true],
  ])('copy with %j', async ([options, modes, keepsTime]) => {
    const { sh } = enter(
      'echo new > f; chmod 666 f; touch -d @-1000.25 f; ln -s f lf; echo old > old; chmod 600 old',
    );
    await fs.copy('lf', 'new', options);
    await fs.copy('f', 'old', options);
    expect(sh('echo $(stat -c %a new old); cat new old')).toBe(`${modes}\nnew\nnew\n`);
    expect(sh('stat -c %y new') === sh('stat -c %y f')).toBe(keepsTime);
  });

  test('copyTree follows links unless told, keeps modes and makes the folders above', async () => {
    const { sh } = enter(
      'mkdir -p t/d out; echo x > out/f; chmod 777 t/d out/f; ln -s ../out t/l; touch -d @5 t/d',
    );
    await fs.copyTree('t', 'a/b');
    await fs.copyTree('t', 'c', { copySymbolically: true, metadata: true });
    expect(sh('stat -c "%F %a" a/b/d a/b/l a/b/l/f; readlink c/l; stat -c %Y c/d')).toBe(
      'directory 777\ndirectory 755\nregular file 777\n../out\n5\n',
    );
  });

  test('a copyTree that fails leaves nothing', async () => {
    const { list } = enter('mkdir t; touch t/a; ln -s . t/loop');
    await expect(fs.copyTree('t', 'copy')).rejects.toMatchObject({ code: 'ELOOP' });
    expect(list()).toEqual(['t/', 't/a', 't/loop']);
  });

  test('an abort in the middle of a file leaves the old one', async () => {
    const { sh } = enter('head -c 5M /dev/urandom > big; echo old > old');
    const controller = new AbortController();
    const reports = [];
    const onProgress = (progress) => reports.push(progress) && controller.abort();
    await expect(fs.copy('big', 'old', { signal: controller.signal, onProgress })).rejects.toThrow(
      errors.AbortError,
    );
    expect(reports).toEqual([{ bytes: 2 ** 20, totalBytes: 5 * 2 ** 20 }]);
    expect(sh('ls -A; cat old')).toBe('big\nold\nold\n');
  });

  test('an abort while threads are copying leaves nothing', async () => {
    const { sh } = enter('');
    writeManyFiles('t');
    const controller = new AbortController();
    const onProgress = ({ files }) => files > 3000 && controller.abort();
    await expect(fs.copyTree('t', 'copy', { signal: controller.signal, onProgress })).rejects.toThrow(
      errors.AbortError,
    );
    expect(sh('ls -A')).toBe('t\n');
  });

  test('a folder that appears during the copy is copied into', async () => {
    const { sh, list } = enter('mkdir t; touch t/a');
    await fs.copyPath('t', 'copy', { recursive: true, onProgress: () => sh('mkdir -p copy; touch copy/b') });
    expect(list()).toEqual(['copy/', 'copy/a', 'copy/b', 't/', 't/a']);
  });

  test('what onError throws ends the work at once', async () => {
    enter('mkdir -p t/a/b; ln -s none t/a/b/broken');
    const seen = [];
    const onError = (error) => Promise.reject(seen[seen.push(error) - 1]);
    await expect(fs.copyPath('t', 'copy', { recursive: true, followLinks: true, onError })).rejects.toThrow(
      /broken/,
    );
    expect(seen).toHaveLength(1);
  });

  test('a move keeps the files that were made or changed after their copy', async (context) => {
    const { sh, list } = enter('mkdir t; echo 1 > t/changed; echo 1 > t/same');
    const failures = [];
    await fs.movePath('t', `${otherDevice(context)}/t`, {
      onProgress: ({ files }) => files === 2 && sh('echo 2 >> t/changed; touch t/late'),
      onError: ({ message }) => void failures.push(message),
    });
    expect(list()).toEqual(['t/', 't/changed', 't/late']);
    expect(failures).toEqual([
      expect.stringMatching(/changed' changed/),
      expect.stringMatching(/late' changed/),
    ]);
  });
});
