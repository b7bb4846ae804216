import { readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pack, unpack } from '../../../src/lib/archive/index.js';
import { tempDir } from '../../support/files.js';
import { needPeers } from '../../support/peers.js';
import { buildTree, contents, list, listPaths, noise, randomTree, sh, snapshot } from './support.js';

function forRandomTrees(numRuns, check) {
  const property = fc.asyncProperty(randomTree, async (steps) => {
    const dir = tempDir();
    buildTree(`${dir}/in/t`, steps);
    await check(dir, snapshot(`${dir}/in`));
  });
  return fc.assert(property, { numRuns, endOnFailure: true });
}

describe('seeded random trees', () => {
  test.for(['a.tar', 'a.tgz'])('GNU tar lists and unpacks our %s as its own', async (archive, context) => {
    needPeers(context, 'tar');
    await forRandomTrees(5, async (dir, tree) => {
      await pack('t', `${dir}/${archive}`, { cwd: `${dir}/in` });
      expect(`${sh(`mkdir out; tar xpf ${archive} -C out 2>&1`, dir)}`).toBe('');
      expect(snapshot(`${dir}/out`)).toEqual(tree);
      expect(`${sh(`tar tf ${archive}`, dir)}`).toBe(`${sh('tar c --sort=name -C in t | tar t', dir)}`);
      await unpack(`${dir}/${archive}`, `${dir}/ours`, { preserve: true });
      expect(snapshot(`${dir}/ours`)).toEqual(tree);
    });
  });

  test.for(['--format=gnu', '--format=oldgnu -z', '--format=pax -J', '--listed-incremental=state -V label'])(
    'we unpack tar %s as GNU tar does',
    async (flags, context) => {
      needPeers(context, 'tar', 'xz');
      await forRandomTrees(3, async (dir) => {
        sh(
          `tar cf archive ${flags} -C in t; mkdir peer; tar xf archive --delay-directory-restore -C peer`,
          dir,
        );
        await unpack(`${dir}/archive`, `${dir}/out`);
        expect(snapshot(`${dir}/out`)).toEqual(snapshot(`${dir}/peer`));
      });
    },
  );

  test.for(['../archive.zip t', '-0 ../archive.zip t', '-fz ../archive.zip t'])(
    'we unpack zip %s',
    async (words, context) => {
      needPeers(context, 'zip');
      await forRandomTrees(3, async (dir) => {
        sh(`cd in; zip -qry ${words}`, dir);
        await unpack(`${dir}/archive.zip`, `${dir}/out`, { preserve: true });
        const fields = ['content', 'mode', 'time'];
        expect(snapshot(`${dir}/out`, fields)).toEqual(snapshot(`${dir}/in`, fields));
      });
    },
  );
});

describe('what GNU tar writes', () => {
  test.for(['v7', 'ustar'])('the format %s', async (format, context) => {
    needPeers(context, 'tar');
    const dir = tempDir({ [`in/t/${format === 'ustar' ? 'd'.repeat(90) : 'd'}/${'f'.repeat(80)}`]: 'text' });
    sh(`tar cf a --format=${format} -C in t`, dir);
    await unpack(`${dir}/a`, `${dir}/out`);
    expect(contents(`${dir}/out`)).toEqual(contents(`${dir}/in`));
  });

  test.for(['gnu', 'pax --sparse-version=0.0', 'pax --sparse-version=0.1', 'pax --sparse-version=1.0'])(
    'sparse files in the format %s keep their holes',
    async (format, context) => {
      needPeers(context, 'tar');
      const dir = tempDir({ 'in/z': 'after' });
      sh(
        `for i in $(seq 1 30); do echo $i | dd of=in/holes bs=64k seek=$i conv=notrunc status=none; done
         cp in/holes in/${'tail'.repeat(30)}; truncate -s 8M in/tail* in/void; tar cSf a --sort=name --format=${format} -C in .`,
        dir,
      );
      expect(statSync(`${dir}/a`).size).toBeLessThan(2 ** 21);
      await unpack(`${dir}/a`, `${dir}/out`);
      expect(contents(`${dir}/out`)).toEqual(contents(`${dir}/in`));
      expect(statSync(`${dir}/out/holes`).blocks * 512).toBeLessThan(2 ** 21);
    },
  );

  test.for(['gnu', 'pax'])('large owners and times before 1970 in the format %s', async (format, context) => {
    needPeers(context, 'tar');
    const dir = tempDir({ f: '' });
    sh(`tar cf a --format=${format} --owner=:3000000000 --group=:7 --mtime=1960-01-02T00:00Z f`, dir);
    const modified = new Date('1960-01-02T00:00Z');
    expect(await list(`${dir}/a`)).toMatchObject([{ uid: 3_000_000_000, gid: 7, modified }]);
    await unpack(`${dir}/a`, `${dir}/out`);
    expect(statSync(`${dir}/out/f`).mtime).toEqual(modified);
  });

  test('a file that was named twice, and one that was appended', async (context) => {
    needPeers(context, 'tar');
    const dir = tempDir({ f: 'first', g: 'twice' });
    sh('ln g h; tar cf a f g g; echo -n second > f; tar rf a f', dir);
    await unpack(`${dir}/a`, `${dir}/out`);
    expect(contents(`${dir}/out`)).toEqual({ f: 'second', g: 'twice' });
  });

  test.for([
    'split -b 100k --filter=gzip',
    '(gzip; head -c 9000 /dev/zero)',
    'split -b 100k --filter=xz',
    'xz -T2 --block-size=64k',
    'xz -9 --check=crc32',
    'xz --check=none',
  ])('through %s', async (compress, context) => {
    needPeers(context, 'tar', 'xz');
    const dir = tempDir({ 'in/noise': noise(300_000), 'in/text': 'text '.repeat(500_000) });
    sh(`tar c -C in . | ${compress} > a`, dir);
    await unpack(`${dir}/a`, `${dir}/out`);
    expect(contents(`${dir}/out`)).toEqual(contents(`${dir}/in`));
  });
});

test('GNU tar reads our times before 1970 and after 2242', async (context) => {
  needPeers(context, 'tar');
  const dir = tempDir({ f: '' });
  for (const day of ['1960-01-02', '2300-01-02']) {
    await pack('f', `${dir}/a`, { cwd: dir, modified: new Date(day) });
    expect(`${sh('tar tvf a --utc', dir)}`).toContain(`${day} 00:00 f`);
  }
});

test('a hard link always comes after its file', async (context) => {
  needPeers(context, 'tar');
  const dir = tempDir(
    Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`in/t/m/${i}`, noise(i ** 2 * 900, i)])),
  );
  sh('cd in/t; cp -al m a; cp -al m z; cp -al m m.links', dir);
  for (let round = 0; round < 4; round++) {
    await pack('t', `${dir}/a.tgz`, { cwd: `${dir}/in`, level: 1 });
    sh(`mkdir out${round}; tar xpf a.tgz -C out${round}`, dir);
    expect(snapshot(`${dir}/out${round}`, ['first'])).toEqual(snapshot(`${dir}/in`, ['first']));
  }
});

test.for([2 ** 20 - 1536, 2 ** 20 - 1024, 2 ** 20 - 512, 7 * 2 ** 20 + 1])(
  'gzip takes our blocks for one stream, with a file of %i bytes',
  async (size, context) => {
    needPeers(context, 'gzip');
    // The repeats reach back across the borders of blocks.
    const dir = tempDir({ f: Buffer.alloc(size, noise(20_000)) });
    await pack('f', `${dir}/a.tar`, { cwd: dir });
    await pack('f', `${dir}/a.tgz`, { cwd: dir });
    expect(sh('gzip -dc a.tgz', dir).equals(readFileSync(`${dir}/a.tar`))).toBe(true);
    expect(statSync(`${dir}/a.tgz`).size).toBeLessThan(sh('gzip -c a.tar', dir).length * 1.1);
  },
);

test('we unpack what npm pack writes', async (context) => {
  needPeers(context, 'npm');
  const dir = tempDir({
    'in/package.json': '{"name":"sample","version":"1.0.0"}',
    [`in/lib/${'long-'.repeat(30)}é.js`]: 'export {};',
  });
  sh('cd in; npm pack --offline --no-update-notifier --cache ../cache --pack-destination ..', dir);
  await unpack(`${dir}/sample-1.0.0.tgz`, `${dir}/out`, { strip: 1 });
  expect(contents(`${dir}/out`)).toEqual(contents(`${dir}/in`));
});

test('we unpack a zip that was written to a pipe, with large entries', async (context) => {
  needPeers(context, 'zip');
  const dir = tempDir({
    'in/noise': noise(3_000_000),
    'in/text': 'text '.repeat(900_000),
    'in/stored.zip': noise(2_500_000),
    'in/empty': '',
  });
  sh('cd in; zip -qr - . | cat > ../a', dir);
  await unpack(`${dir}/a`, `${dir}/out`);
  expect(contents(`${dir}/out`)).toEqual(contents(`${dir}/in`));
});

test('an encrypted zip is listed but not unpacked', async (context) => {
  needPeers(context, 'zip');
  const dir = tempDir({ f: 'text' });
  sh('zip -q -P word a.zip f', dir);
  expect(await listPaths(`${dir}/a.zip`)).toEqual(['f']);
  await expect(unpack(`${dir}/a.zip`, `${dir}/out`)).rejects.toThrow("refused 'f': it is encrypted");
});
