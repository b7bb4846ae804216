import { chmodSync, chownSync, mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { unpack } from '../../../src/lib/archive/index.js';
import { tempDir } from '../../support/files.js';
import { need } from '../../support/peers.js';
import { contents, file, folder, isRoot, refusalsOf, snapshot, symlink, tarOf } from './support.js';

/** Gives the archive, and does something once all its entries have been staged. */
function* andThen(archive, meanwhile) {
  yield archive;
  meanwhile();
}

test('without overwrite, a name that is taken stays as it is, even if it is taken meanwhile', async () => {
  const dir = tempDir({ old: 'old', 'd/inner': 'old' });
  symlinkSync('nowhere', `${dir}/l`);
  const archive = tarOf(
    ...['old', 'd', 'l', 'late', 'e/late', 'e/new'].map((path) => file(path)),
    file('e/new', 'twice'),
  );
  const source = andThen(archive, () => {
    mkdirSync(`${dir}/e`);
    for (const path of ['late', 'e/late']) writeFileSync(`${dir}/${path}`, 'raced');
  });
  const kept = [];
  const { entries } = await unpack(source, dir, { overwrite: false, onExisting: (path) => kept.push(path) });
  expect([entries, kept]).toEqual([1, ['old', 'd', 'l', 'e/new', 'late', 'e/late']]);
  expect(contents(dir)).toMatchObject({
    old: 'old',
    l: '-> nowhere',
    late: 'raced',
    'e/late': 'raced',
    'e/new': 'new',
  });
});

test('a failure in the last step takes every move back', async () => {
  const dir = tempDir({ replaced: 'old', 'd/replaced': 'old' });
  symlinkSync('replaced', `${dir}/l`);
  const before = snapshot(dir, ['content', 'mode']);
  const { ino } = statSync(`${dir}/replaced`);
  const archive = tarOf(
    ...['replaced', 'l', 'added', 'd/replaced', 'new/f', 'clash'].map((path) => file(path)),
  );
  await expect(
    unpack(
      andThen(archive, () => mkdirSync(`${dir}/clash/inner`, { recursive: true })),
      dir,
    ),
  ).rejects.toMatchObject({ code: 'EISDIR' });
  expect(snapshot(dir, ['content', 'mode'])).toEqual({
    ...before,
    clash: expect.anything(),
    'clash/inner': expect.anything(),
  });
  expect(statSync(`${dir}/replaced`)).toMatchObject({ ino, nlink: 1 });
});

test.for(
  [
    [0o600, 0o644, {}, '600'],
    [0o640, 0o755, {}, '750'],
    [0o666, 0o600, {}, '600'],
    [0o600, 0o644, { preserve: true }, '644'],
  ].map(([old, mode, ...rest]) => [old.toString(8), mode.toString(8), ...rest]),
)(
  'a file of mode %s that is replaced by one of %s with %j gets %s',
  async ([old, mode, options, expected]) => {
    const dir = tempDir({ f: 'old' });
    chmodSync(`${dir}/f`, old);
    await unpack([tarOf({ ...file('f'), mode: parseInt(mode, 8) })], dir, options);
    expect(snapshot(dir, ['mode'])).toEqual({ f: expected });
  },
);

test('a replaced file keeps its group, and new ones get that of a set-group-id folder', async (context) => {
  need(context, isRoot, 'root');
  const dir = tempDir({ 'shared/kept': '', f: 'old' });
  chownSync(`${dir}/f`, 0, 51);
  chownSync(`${dir}/shared`, 0, 50);
  chmodSync(`${dir}/shared`, 0o2775);
  await unpack([tarOf(folder('shared/d'), file('shared/d/f'), file('shared/f'), file('f'), file('g'))], dir);
  const groups = ['shared/d', 'shared/d/f', 'shared/f', 'f', 'g'].map(
    (path) => statSync(`${dir}/${path}`).gid,
  );
  expect(groups).toEqual([50, 50, 50, 51, 0]);
  expect(snapshot(`${dir}/shared`, ['mode'])).toEqual({ d: '2755', 'd/f': '644', f: '644', kept: '644' });
});

describe('keepDirectorySymlink', () => {
  const options = { keepDirectorySymlink: true };
  function setUp() {
    const dir = tempDir({ 'out/usr/lib/old': 'old', 'out-side/secret': 'old' });
    const links = {
      lib: 'usr/lib',
      abs: `${dir}/out/lib`,
      'usr/top': '..',
      up: '../out-side',
      gone: 'nowhere',
    };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, `${dir}/out/${path}`);
    return dir;
  }

  test('follows the links that stay inside, which all lead to one folder', async () => {
    const out = `${setUp()}/out`;
    const archive = tarOf(folder('lib'), file('lib/a', 'one'), file('abs/b'), file('usr/lib/a', 'two'));
    expect(await refusalsOf(archive, out, { dryRun: true })).toHaveLength(3);
    await unpack([archive], out, options);
    expect(contents(`${out}/usr/lib`)).toEqual({ a: 'two', b: 'new', old: 'old' });
    expect(contents(out).lib).toBe('-> usr/lib');
  });

  test("follows none that leads out, and none of the archive's own", async () => {
    const dir = setUp();
    const archive = tarOf(
      ...[file('up/secret'), file('gone/f'), symlink('lib', '../out-side'), file('lib/secret')],
      ...[symlink('abs/own', '../../../out-side'), file('usr/lib/own/secret')],
    );
    expect(
      (await refusalsOf(archive, `${dir}/out`, options)).map((text) => text.replace(/.* link,? /, '')),
    ).toEqual([
      'that leads outside the folder',
      'that leads to no folder',
      'which is never followed',
      'which is never followed',
    ]);
    expect(contents(`${dir}/out-side`)).toEqual({ secret: 'old' });
  });

  test('safeLinks counts from where a link really is', async () => {
    const archive = tarOf(symlink('usr/top/l', '../out-side'));
    expect(await refusalsOf(archive, `${setUp()}/out`, { ...options, safeLinks: true })).toHaveLength(1);
  });
});
