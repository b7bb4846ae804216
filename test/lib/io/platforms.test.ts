// What Wine cannot show: Windows' rules and errors, put in the way of real files.
import * as nodeFs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as fs from '../../../src/lib/fs/index.js';
import { changeModes } from '../../../src/lib/fs/internal.js';
import {
  isNullDevice,
  makeSymlink,
  plainPath,
  putInPlace,
  refuseReservedName,
  writeFileSafely,
} from '../../../src/lib/io/index.js';
import { endingAtCtrlZ } from '../../../src/lib/io/stdin.js';
import { enterWorkspace } from '../../support/fs.js';

vi.mock('node:fs', { spy: true });
const real = await vi.importActual('node:fs');

afterEach(() => {
  vi.restoreAllMocks();
  vi.resetAllMocks();
});

const failure = (code) => Object.assign(new Error(code), { code });
const refuse = (code) => () => {
  throw failure(code);
};

/** Runs `work` by Windows' rules, with no real waiting. */
async function onWindows(work) {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  try {
    return await work();
  } finally {
    platform.mockRestore();
  }
}

/** As libuv's rename on Windows, which replaces only a file that may be written. */
function renameAsWindows() {
  vi.mocked(nodeFs.renameSync).mockImplementation((from, to) => {
    const old = real.lstatSync(to, { throwIfNoEntry: false });
    if (old && (old.isDirectory() || !(old.mode & 0o200))) throw failure('EPERM');
    real.renameSync(from, to);
  });
}

test('paths get one spelling', () =>
  onWindows(() => {
    vi.spyOn(process, 'cwd').mockReturnValue('E:\\work');
    const paths = [
      'a\\b',
      'e:',
      'E:x\\y',
      'E:\\',
      '\\\\?\\E:\\a',
      '\\\\?\\E:',
      '\\\\?\\UNC\\host\\share',
      '\\\\host\\share\\a',
      '\\\\.\\pipe\\p',
    ];
    expect(paths.map(plainPath)).toEqual([
      'a/b',
      '.',
      'x/y',
      'E:/',
      'E:/a',
      'E:/',
      '//host/share/',
      '//host/share/a',
      '//./pipe/p',
    ]);
  }));

test('reserved names are refused there, and only there', async () => {
  const reserved = ['CON', 'a\\nul', 'aux.tar.gz', 'Com1 .txt', 'lpt\u00b9', 'name.', 'name ', 'a/b:stream'];
  await onWindows(() => {
    for (const path of reserved) expect(() => refuseReservedName(path), path).toThrow(/Windows reserves/);
    for (const path of ['console', 'null.txt', 'C:\\a', 'C:a', '..', 'a/./', 'com10'])
      refuseReservedName(path);
    expect(['NUL', 'nul:', '/dev/null', 'a/nul'].map(isNullDevice)).toEqual([true, true, true, false]);
  });
  reserved.forEach((path) => refuseReservedName(path));
  expect(isNullDevice('NUL')).toBe(false);
});

describe('a rename', () => {
  test('replaces a read-only file and an empty folder, and has the codes of POSIX', async () => {
    const { sh } = enterWorkspace(
      'mkdir -p d empty full/x; echo new | tee f g; echo old > locked; chmod 444 locked',
    );
    renameAsWindows();
    await onWindows(() => {
      expect(() => putInPlace('g', 'empty')).toThrow(expect.objectContaining({ code: 'EISDIR' }));
      expect(() => putInPlace('d', 'full')).toThrow(expect.objectContaining({ code: 'ENOTEMPTY' }));
      putInPlace('f', 'locked');
      putInPlace('d', 'empty');
    });
    expect(sh('ls; cat locked')).toBe('empty\nfull\ng\nlocked\nnew\n');
  });

  test('outlasts a file that is open for a while, and then says that it is in use', async () => {
    const { sh } = enterWorkspace('echo old > f; echo old > locked; chmod 444 locked; touch g');
    const write = (text) => writeFileSafely('f', (sink) => sink.write(Buffer.from(text)));
    vi.mocked(nodeFs.renameSync)
      .mockImplementationOnce(refuse('EPERM'))
      .mockImplementationOnce(refuse('EBUSY'));
    await onWindows(() => write('new'));
    vi.mocked(nodeFs.renameSync).mockImplementation(refuse('EPERM'));
    await onWindows(async () => {
      await expect(write('newer')).rejects.toThrow("cannot write 'f': the file is in use");
      expect(() => putInPlace('g', 'locked')).toThrow(/in use/);
    });
    expect(sh('ls -A; stat -c %a locked; cat f')).toBe('f\ng\nlocked\n444\nnew');
  });

  test.for([
    ['Linux', (work) => work()],
    ['Windows', onWindows],
  ])('that must not replace holds without hard links, on %s', async ([, on]) => {
    const { list } = enterWorkspace('mkdir d e; touch f g d/x');
    vi.mocked(nodeFs.linkSync).mockImplementation(refuse('EPERM'));
    await on(() => {
      for (const [from, to] of ['fg', 'de']) {
        expect(() => putInPlace(from, to, { exclusive: true })).toThrow(
          expect.objectContaining({ code: 'EEXIST' }),
        );
        putInPlace(from, `${from}2`, { exclusive: true });
      }
    });
    expect(list()).toEqual(['d2/', 'd2/x', 'e/', 'f2', 'g']);
  });
});

test('with no right to make links, a folder gets a junction and a file a hint', async () => {
  const { dir, sh } = enterWorkspace('mkdir d; touch f');
  vi.mocked(nodeFs.symlinkSync).mockImplementation((target, path, kind) =>
    kind === 'junction' ? real.symlinkSync(target, path) : refuse('EPERM')(),
  );
  await onWindows(() => {
    makeSymlink('d', 'now');
    makeSymlink('later', 'soon', { toFolder: true });
    expect(() => makeSymlink('f', 'file')).toThrow(
      expect.objectContaining({ hint: expect.stringMatching(/Developer Mode/) }),
    );
  });
  expect(sh('readlink now soon')).toBe(`${dir}/d\n${dir}/later\n`);
});

test('a read-only folder is removed', async () => {
  const { list } = enterWorkspace('mkdir -m 555 d');
  vi.mocked(nodeFs.rmdirSync).mockImplementation((path) =>
    real.statSync(path).mode & 0o200 ? real.rmdirSync(path) : refuse('EPERM')(),
  );
  await onWindows(() => fs.rmTree('d'));
  expect(list()).toEqual([]);
});

test('chmod reports only the read-only mark, and chown nothing', async () => {
  enterWorkspace('touch f; chmod 666 f');
  const [changes, onUnkept] = [[], vi.fn()];
  const options = { follow: true, onUnkept, onChange: ({ mode }) => void changes.push(mode) };
  await onWindows(async () => {
    for (const mode of ['+x', 'a-w']) await changeModes('f', fs.parseMode(mode), options);
    expect(() => fs.chown('f', 0, 0)).toThrow(/Windows has no/);
  });
  expect([changes, onUnkept.mock.calls.length]).toEqual([['0444'], 1]);
});

test('on a share where every inode is 0, files are told apart and the guards hold', async () => {
  const { list } = enterWorkspace('mkdir -p t/a/b; touch t/a/b/f g; ln -s g link');
  for (const name of ['statSync', 'lstatSync'])
    vi.mocked(nodeFs[name]).mockImplementation((path, options) => {
      const status = real[name](path, options);
      return status && Object.assign(status, { ino: options?.bigint ? 0n : 0 });
    });
  await fs.copyTree('t', 'u');
  await expect(fs.copyPath('t', 't/a/c', { recursive: true })).rejects.toThrow(/into itself/);
  await expect(fs.movePath('link', 'g')).rejects.toThrow(/same file/);
  await expect(writeFileSafely('g', async () => {}, { inputs: ['./g'] })).rejects.toThrow(/also an input/);
  expect([list('u'), [...fs.walk('t', { followLinks: true })].length]).toEqual([['a/', 'a/b/', 'a/b/f'], 3]);
});

test('Ctrl-Z ends what is typed', async () => {
  const lines = ['one\r\n', 'two\x1a\r\n', 'three\r\n'];
  const read = endingAtCtrlZ(async () => Buffer.from(lines.shift()));
  expect([await read(), await read(), await read()].map(String)).toEqual(['one\r\n', 'two', 'undefined']);
});
