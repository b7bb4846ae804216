import { chmodSync, existsSync, mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { pack, unpack } from '../../../src/lib/archive/index.js';
import { tempDir } from '../../support/files.js';
import { contents, file, folder, list, noise, refusalsOf, snapshot, tarOf, zipOf } from './support.js';

const modeOf = (path) => statSync(path).mode & 0o7777;
const central = (zip, index = 0) => [...zip.toString('latin1').matchAll(/PK\x01\x02/g)][index].index;

describe("a zip's directory", () => {
  const entries = [file('small'), file('empty', ''), folder('dir'), file('large', noise(2 ** 20 + 1))];

  test.for([0, 1, 2, 3])('must agree with local header %i on the name', async (index) => {
    const zip = zipOf(...entries);
    zip[central(zip, index) + 46] ^= 1;
    const out = `${tempDir()}/out`;
    await expect(unpack([zip], out)).rejects.toThrow(/the two headers of .* differ in its name/);
    expect(existsSync(out)).toBe(false);
  });

  test.for([
    [6, 'encryption'],
    [8, 'compression method'],
    [14, 'checksum'],
    [18, 'size'],
    [22, 'size'],
  ])('must agree on the field at %i, its %s', async ([at, what]) => {
    const zip = zipOf(file('a'));
    zip[at] ^= 1;
    await expect(unpack([zip], tempDir())).rejects.toThrow(`differ in its ${what}`);
  });

  test('may have slashes where a local header has backslashes', async () => {
    const [zip, dir] = [zipOf(file('a/b')), tempDir()];
    zip.write('\\', 31);
    await unpack([zip], dir);
    expect(contents(dir)).toEqual({ a: 'folder', 'a/b': 'new' });
  });

  test.for([0, 1, 3])('must have as many records as its end states, not 2 for %i', async (count) => {
    const zip = zipOf(file('a'), file('b'));
    zip.writeUInt16LE(count, zip.length - 12);
    await expect(list(zip)).rejects.toThrow(`has 2 entries, where its end states ${count}`);
  });
});

describe('no content is dropped in silence', () => {
  test("a zip entry with a folder's mode is a file", async () => {
    const [zip, dir] = [zipOf(file('notes')), tempDir()];
    zip.writeUInt16LE(0o40755, central(zip) + 40);
    await unpack([zip], dir);
    expect(contents(dir)).toEqual({ notes: 'new' });
  });

  test.for([zipOf, tarOf])("one with a folder's name is refused, case %#", async (archiveOf) => {
    expect(await refusalsOf(archiveOf(file('notes/'), file('b')), tempDir())).toEqual([
      "refused 'notes/': it has content, but the name of a folder",
    ]);
  });

  test('two files with one name get a warning', async () => {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    await unpack([zipOf(file('a'), file('a'))], tempDir(), { onWarning });
    await unpack([tarOf(file('x/a'), file('y/a'))], tempDir(), { onWarning, flatten: true });
    expect(warnings).toEqual(Array(2).fill("the archive has several entries for 'a', and the last is kept"));
  });
});

test.for([
  [3, 0o100000, 0],
  [3, 0, 0o644],
  [0, 0o100600, 0o600],
  [0, 0o100777, 0o644],
])('a zip from system %i with the mode %i is never widened', async ([host, stored, mode]) => {
  const zip = zipOf({ ...file('a'), host });
  zip.writeUInt16LE(stored, central(zip) + 40);
  expect(await list(zip)).toMatchObject([{ mode }]);
});

describe('under preserve, a folder that exists', () => {
  const archive = tarOf(
    { ...folder('.'), mode: 0o750, uid: process.getuid() },
    { ...folder('private'), mode: 0o700, uid: process.getuid() },
  );
  const open = () => {
    const dir = tempDir({ 'private/old': 'old' });
    for (const path of [dir, `${dir}/private`]) chmodSync(path, 0o755);
    return dir;
  };

  test('gets the stored mode and time, and so does the destination', async () => {
    const dir = open();
    await unpack([archive], dir, { preserve: true });
    expect([modeOf(dir), modeOf(`${dir}/private`), statSync(`${dir}/private`).mtimeMs]).toEqual([
      0o750, 0o700, 1e12,
    ]);
  });

  test.for([{}, { preserve: true, overwrite: false }, { preserve: true, dryRun: true }])(
    'is left alone under %j',
    async (options) => {
      const dir = open();
      await unpack([archive], dir, options);
      expect([modeOf(dir), modeOf(`${dir}/private`)]).toEqual([0o755, 0o755]);
    },
  );
});

describe('a change of type', () => {
  const archive = tarOf(folder('plugin'), file('plugin/main'), file('cache'), folder('gone'), file('z'));
  const earlier = () => {
    const dir = tempDir({ plugin: 'old' });
    mkdirSync(`${dir}/cache`);
    symlinkSync('nowhere', `${dir}/gone`);
    return dir;
  };

  test('puts a folder where a file or a broken link was, and a file where an empty folder was', async () => {
    const dir = earlier();
    await unpack([archive], dir);
    expect(contents(dir)).toEqual({
      cache: 'new',
      gone: 'folder',
      plugin: 'folder',
      'plugin/main': 'new',
      z: 'new',
    });
  });

  test('is taken back if the last step fails', async () => {
    const dir = earlier();
    const before = snapshot(dir, ['content', 'mode']);
    const block = ({ path }) => path === 'z' && (mkdirSync(`${dir}/z`), writeFileSync(`${dir}/z/mine`, ''));
    await expect(unpack([archive], dir, { onEntry: block })).rejects.toMatchObject({ code: 'EISDIR' });
    expect(snapshot(dir, ['content', 'mode'])).toEqual({
      ...before,
      z: expect.anything(),
      'z/mine': expect.anything(),
    });
  });

  test('may happen within an archive', async () => {
    const dir = tempDir();
    await unpack([tarOf(file('a'), folder('b'), folder('a'), file('b'))], dir);
    expect(contents(dir)).toEqual({ a: 'folder', b: 'new' });
  });

  test('never replaces the archive itself', async () => {
    const dir = tempDir({ 'in/a.tar/f': 'text' });
    await pack('a.tar', `${dir}/a.tar`, { cwd: `${dir}/in` });
    await expect(unpack(`${dir}/a.tar`, dir)).rejects.toThrow("'a.tar' is not a folder");
  });
});
