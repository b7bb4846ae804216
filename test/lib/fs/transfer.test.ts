import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as fs from '../../../src/lib/fs/index.js';
import { Mover } from '../../../src/lib/fs/internal.js';
import { enterWorkspace, otherDevice } from '../../support/fs.js';
import { needPeers } from '../../support/peers.js';

function once(act) {
  let done = false;
  return () => void (done || (act(), (done = true)));
}

describe('a name that is taken meanwhile', () => {
  test('stops copyTree and moveDir, even if an empty folder took it', async (context) => {
    const other = otherDevice(context);
    const { list } = enterWorkspace('mkdir t; echo x > t/f');
    await expect(fs.copyTree('t', 'u', { onProgress: once(() => mkdirSync('u')) })).rejects.toMatchObject({
      code: 'EEXIST',
    });
    const onProgress = once(() => mkdirSync(`${other}/u`));
    await expect(fs.moveDir('t', `${other}/u`, { onProgress })).rejects.toMatchObject({ code: 'EEXIST' });
    expect([list(), list(other)]).toEqual([['t/', 't/f', 'u/'], ['u/']]);
  });

  test('is replaced by a file that is no more open', async () => {
    const { sh } = enterWorkspace('echo ours > f');
    await fs.copyPath('f', 'g', { onProgress: once(() => writeFileSync('g', '', { mode: 0o600 })) });
    expect(sh('stat -c %a g; cat g')).toBe('600\nours\n');
  });

  test('is no change to report', async () => {
    const { sh } = enterWorkspace('echo ours > f');
    const changes = [];
    const onProgress = once(() => writeFileSync('g', 'rival'));
    await fs.copyPath('f', 'g', {
      overwrite: false,
      onProgress,
      onChange: (change) => void changes.push(change),
    });
    expect([changes, sh('ls -A; cat g')]).toEqual([[], 'f\ng\nrival']);
  });
});

describe('to another disk', () => {
  test('the names of one file stay so from one source to the next', async (context) => {
    const other = otherDevice(context);
    const { sh } = enterWorkspace('mkdir d; echo x > a; ln a b; ln a d/c; ln -s a link');
    const mover = new Mover({});
    for (const name of ['link', 'a', 'b', 'd']) await mover.move(name, `${other}/${name}`);
    expect(sh(`ls; cd ${other}; stat -c %h a b d/c link`)).toBe('3\n3\n3\n1\n');
  });

  test("ACLs and attributes go along, and the new folder's default ACL opens nothing", async (context) => {
    needPeers(context, 'setfacl', 'setfattr');
    const other = otherDevice(context);
    const { sh } =
      enterWorkspace(`mkdir here; setfacl -dm u:9:rwx here; cd ${other}; mkdir -p t/d; touch t/{plain,acl}
      chmod 640 t/plain; chmod 600 t/acl; setfacl -m u:7:rw t/acl; setfacl -dm g:8:r t/d`);
    const before = sh(`cd ${other}; getfacl -n t t/*`);
    await fs.movePath(`${other}/t`, 'here/t');
    sh('setfattr -n user.a -v 1 here/t/plain');
    await fs.copyPath('here/t', 'twin', { recursive: true, metadata: true, xattrs: true });
    expect(sh('cd here; getfacl -n t t/*')).toBe(before);
    expect(sh('getfattr --only-values -n user.a twin/plain')).toBe('1');
  });
});

describe('holes', () => {
  const STRIPES = (size) =>
    `truncate -s ${size} f; for at in 1 3 40 41 200; do printf x | dd of=f bs=4096 seek=$at conv=notrunc status=none; done`;

  test.for(['900k', '3M', '20M'])('of one block stay holes in a file of %s', async (size) => {
    const { sh } = enterWorkspace(`mkdir t; cd t; ${STRIPES(size)}`);
    await fs.copyPath('t', 'u', { recursive: true });
    sh('cmp t/f u/f');
    expect(statSync('u/f').blocks).toBeLessThanOrEqual(statSync('t/f').blocks);
  });

  test('of a terabyte are not read, on the way to another disk too', async (context) => {
    const other = otherDevice(context);
    const { sh } = enterWorkspace('truncate -s 1T f; echo end >> f');
    await fs.movePath('f', `${other}/f`);
    expect(sh(`stat -c %s ${other}/f; tail -c 4 ${other}/f`)).toBe(`${2 ** 40 + 4}\nend\n`);
  });
});

test('a large file is copied whole, with progress, and can be stopped', async () => {
  const { list } = enterWorkspace('head -c 20000001 /dev/urandom > f');
  const seen = [];
  await fs.copy('f', 'g', { onProgress: ({ bytes }) => seen.push(bytes) });
  expect([readFileSync('f').equals(readFileSync('g')), seen.at(-1), new Set(seen).size > 2]).toEqual([
    true,
    20_000_001,
    true,
  ]);

  const stop = new AbortController();
  let last = 0;
  const onProgress = ({ bytes }) => (last = bytes) > 0 && stop.abort();
  await expect(fs.copy('f', 'h', { signal: stop.signal, onProgress })).rejects.toMatchObject({
    code: 'ERR_ABORTED',
  });
  expect([list(), last < 20_000_001]).toEqual([['f', 'g'], true]);
});

describe('exclude', () => {
  const TREE = 'mkdir -p t/{a/keep,b,keep}; touch t/{a/keep/x,a/y.map,a/z,b/w,keep/v}';

  test('leaves paths out of a copy, into a new folder or an old one', async () => {
    const { list } = enterWorkspace(`${TREE}; mkdir -p old/a`);
    for (const to of ['new', 'old']) {
      await fs.copyPath('t', to, { recursive: true, exclude: ['*.map', './keep'] });
      expect(list(to)).toEqual(['a/', 'a/keep/', 'a/keep/x', 'a/z', 'b/', 'b/w']);
    }
  });

  test('keeps paths from removal, with the folders that hold them', async () => {
    const { list } = enterWorkspace(TREE);
    await fs.removePath('t', { recursive: true, exclude: ['keep/'], skip: ({ path }) => path === 't/a/z' });
    expect(list('t')).toEqual(['a/', 'a/keep/', 'a/keep/x', 'a/z', 'keep/', 'keep/v']);
  });
});

test('update replaces only what is older, and a kept time counts as the same', async () => {
  const { sh } = enterWorkspace(
    `mkdir t u; for f in t/{old,new,none} u/{old,new}; do echo $f > $f; done; touch -d 2001-01-01 t/new u/old`,
  );
  const copied = [];
  const options = {
    recursive: true,
    update: true,
    metadata: true,
    onChange: ({ path }) => void copied.push(path),
  };
  for (let round = 0; round < 2; round++) await fs.copyPath('t', 'u', options);
  await fs.movePath('t/new', 'u/new', { update: true });
  expect([copied, sh('cat u/new u/old t/new')]).toEqual([['u/none', 'u/old'], 'u/new\nt/old\nt/new\n']);
});
