import { readdirSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { MissingMemberError, readArchiveFiles, unpack } from '../../../src/lib/archive/index.js';
import { tempDir } from '../../support/files.js';
import { contents, file, folder, hardlink, list, symlink, tarOf, zipOf } from './support.js';

describe.for([
  ['tar', tarOf],
  ['zip', zipOf],
])('in a %s', ([, archiveOf]) => {
  const archive = archiveOf(
    folder('./p/bin'),
    file('./p/bin/tool', '1'),
    file('./p/.rc', '2'),
    file('./p/[id].js', '3'),
    symlink('./p/l', 'bin'),
  );
  const pathsOf = async (options) =>
    (await list(archive, options)).map(({ path }) => path.replace(/^\.\/p\/|\/$/g, ''));

  test.for([
    [{ members: ['p/bin/'] }, ['bin', 'bin/tool']],
    [{ members: ['*/*/tool', './p/*rc'] }, ['bin/tool', '.rc']],
    [{ members: ['p/[id].js'] }, ['[id].js']],
    [{ members: ['**/{tool,l}'] }, ['bin/tool', 'l']],
    [{ members: [/n\/$/] }, ['bin', 'bin/tool']],
    [{ members: ['./p/l'], literal: true }, ['l']],
    [{ members: ['.'], exclude: ['bin', /\.js$/] }, ['.rc', 'l']],
    [{ exclude: ['./p/.rc', 'l/', '*.js'] }, ['bin', 'bin/tool', 'l']],
  ])('%o takes %j', async ([options, paths]) => {
    expect(await pathsOf(options)).toEqual(paths);
  });

  test('a member that is not there changes nothing, unless the caller hears of it', async () => {
    const dir = tempDir();
    const members = ['p/l', 'tool'];
    await expect(unpack([archive], dir, { members })).rejects.toBeInstanceOf(MissingMemberError);
    const missing = [];
    const onMissing = ({ message }) => missing.push(message);
    await unpack([archive], `${dir}/out`, { members: ['p/l'], literal: true, onMissing });
    expect(readdirSync(dir)).toEqual([]);
    await unpack([archive], dir, { members, strip: 2, onMissing });
    expect(contents(dir)).toEqual({ l: '-> bin' });
    expect(missing).toEqual(["'p/l' is not in the archive", "'tool' is not in the archive"]);
  });

  test('the limits count only what is taken', async () => {
    const options = { members: ['p/.rc'], maxSize: 1, maxEntries: 1, flatten: true };
    expect(await unpack([archive], tempDir(), options)).toEqual({ entries: 1, bytes: 1 });
  });

  test('stripping everything away is a failure', async () => {
    const dir = tempDir();
    await expect(unpack([archive], `${dir}/out`, { strip: 4, onWarning() {} })).rejects.toThrow(
      'nothing is left',
    );
    expect(readdirSync(dir)).toEqual([]);
  });

  test('flatten makes no folders', async () => {
    const dir = tempDir();
    await unpack([archive], dir, { flatten: true });
    expect(contents(dir)).toEqual({ tool: '1', '.rc': '2', '[id].js': '3', l: '-> bin' });
  });

  test("the files' content can be read with nothing written", async () => {
    expect(await text(readArchiveFiles([archive]))).toBe('123');
    await expect(text(readArchiveFiles([archive], { members: ['gone'] }))).rejects.toThrow(
      "'gone' is not in",
    );
  });
});

test('holes are read as zeros, and a hard link alone names the entry that has its data', async () => {
  const archive = tarOf(
    { ...file('f', 'x'), pax: { 'GNU.sparse.size': 3, 'GNU.sparse.map': '1,1' } },
    hardlink('h', 'f'),
  );
  expect(await text(readArchiveFiles([archive]))).toBe('\0x\0');
  await expect(text(readArchiveFiles([archive], { members: ['h'] }))).rejects.toThrow("hard link to 'f'");
});
