import { existsSync, readFileSync } from 'node:fs';
import { describe, test } from 'vitest';
import { bash, isRoot, WITHOUT_KOFFI } from '../support/fs.js';
import { needPeers } from '../support/peers.js';
import { root, run } from '../support/process.js';
import { launch } from './launch.js';
import { writers } from './writers.js';

const SMALL = { bigSize: 1000 };
/** Root, bound by permissions and in group 50. */
const AS_MEMBER = 'setpriv --bounding-set=-all --inh-caps=-all --groups=50';
const withRival = (RIVAL) => ({ RIVAL, NODE_OPTIONS: `--require ${root}test/faults/rival.cjs` });

/** The lines that replace `out/old` with new content. A moved or unpacked file brings its own access. */
const replacers = writers.filter(({ line }) => line.includes('out/old') && !line.startsWith('fs mv'));

function needRoot(context, ...peers) {
  if (!isRoot) context.skip('only root can set up the files of other users');
  needPeers(context, 'setpriv', ...peers);
}

describe.concurrent.for(replacers)('$line', (writer) => {
  test("keeps the group, the ACL and the attributes of another user's file", async (context) => {
    needRoot(context, 'setfacl', 'getfattr');
    const before = `chown 1:50 out/old; chmod 660 out/old; setfacl -m u:7:r,g:8:- out/old
      setfattr -n user.note -v kept out/old; setfacl -dm u:9:rw out; ls -i out/old > tmp/.keep`;
    const { done, cwd } = await launch(context, writer, writer.line, { ...SMALL, before, prefix: AS_MEMBER });
    context.expect(await done).toMatchObject({ status: 0 });
    context
      .expect(
        bash(
          '! ls -i out/old | cmp -s - tmp/.keep && stat -c %g out/old; getfacl -cn out/old; getfattr --only-values -n user.note out/old',
          cwd,
        ),
      )
      .toBe('50\nuser::rw-\nuser:7:r--\ngroup::rw-\ngroup:8:---\nmask::rw-\nother::---\n\nkept');
  });

  test('in a read-only folder names that cause and the way round', async (context) => {
    needRoot(context);
    const options = { ...SMALL, before: 'chmod 555 out', prefix: AS_MEMBER };
    const { done, expectNoHarm } = await launch(context, writer, writer.line, options);
    const { status, stderr } = await done;
    context.expect(stderr).toMatch(/'out\/old': its folder is read-only.*\nhint: .*> 'out\/old'/s);
    context.expect(status).toBe(writer.writeStatus ?? 1);
    expectNoHarm();
  });
});

test.concurrent.for(['fs cp $BIG out/old', 'fs mv $BIG out/old', 'fs cp - out/old'])(
  '%s onto a mounted file names that cause',
  async (line, context) => {
    needRoot(context, 'unshare');
    if ((await run('unshare', ['-m', 'true'])).status !== 0)
      context.skip('this machine allows no mount namespace');
    const prefix = `unshare -m sh -c 'mount --bind out/old out/old && exec "$@"' sh`;
    const { done, expectNoHarm } = await launch(context, {}, line, { ...SMALL, prefix });
    context.expect(await done).toMatchObject({
      status: 1,
      stderr: context.expect.stringMatching(/is a mount point.*\nhint: mount its folder/),
    });
    expectNoHarm();
  },
);

test.concurrent.for([
  ['fs cp -n $BIG out/new', 0],
  ['fs cp -n - out/new', 0],
  ['fs mv -n $BIG out/new', 0],
  ['fs mv -n tmp/.keep out/new', 0],
  ['fetch $URL --skip-existing -o out/new', 0],
  ['fetch $URL --no-clobber -o out/new', 0],
  ['key generate -o out/new', 1],
  [`run -e 'WriteSecret("out/new", "x");'`, 1],
])('%s keeps a file that comes at the last moment', async ([line, status], context) => {
  const env = withRival('echo rival > out/new');
  const { done, cwd, expectNoHarm } = await launch(context, {}, line, { ...SMALL, env });
  context.expect((await done).status).toBe(status);
  context
    .expect([readFileSync(`${cwd}/out/new`, 'utf8'), existsSync(`${cwd}/tmp/.keep`)])
    .toEqual(['rival\n', true]);
  expectNoHarm(/^out\/new(\.1)?$/);
});

test.concurrent.for([
  ['a file that was replaced', '$BIG', 'cp -p $BIG $BIG.2; mv $BIG.2 $BIG', 'old'],
  [
    'a file that was rewritten with its old time',
    '$TREE',
    'touch -r $BIG tmp/.keep; printf x 1<> $BIG; touch -r tmp/.keep $BIG',
    'old',
  ],
  ['a link that was repointed', '$TREE', 'ln -sfn other $TREE/link', 'link'],
  ['a folder that has come', '$TREE', 'mkdir $TREE/fresh', 'fresh'],
])('mv to another disk keeps %s', async ([, source, rival, kept], context) => {
  const options = {
    ...SMALL,
    before: source === '$TREE' ? 'ln -s old $TREE/link' : '',
    env: withRival(rival),
  };
  const { done, tree } = await launch(context, {}, `fs mv ${source} out/new`, options);
  const { status, stderr } = await done;
  context
    .expect([status, stderr])
    .toEqual([1, `sundry: '${tree}/${kept}' changed during the move, and stays where it is\n`]);
  context.expect(bash('ls', tree)).toBe(`${kept}\n`);
});

test.concurrent.for([
  ['a file', '$BIG', {}],
  ['a tree', '$TREE', {}],
  ['a tree without koffi', '$TREE', WITHOUT_KOFFI],
])(
  'mv to another disk syncs %s, names it, syncs the name, and then removes',
  async ([, source, env], context) => {
    needPeers(context, 'strace');
    const prefix = 'strace -fyqq -z -o tmp/.keep -e trace=/sync,/^rename,/^unlink';
    const { done, cwd } = await launch(context, {}, `fs mv ${source} out/new`, { ...SMALL, prefix, env });
    context.expect((await done).status).toBe(0);
    context
      .expect(readFileSync(`${cwd}/tmp/.keep`, 'utf8'))
      .toMatch(/sync\w*\(\d+<[^>]*\.sundry-.*rename.*fsync\(\d+<[^>]*\/out>.*unlink[^\n]*\/old"/s);
  },
);

test.concurrent("without koffi, an ACL's mask does not become the group's rights", async (context) => {
  needPeers(context, 'setfacl');
  const before = 'chmod 600 out/old; setfacl -m u:7:rw out/old';
  const { done, cwd } = await launch(context, {}, 'fs cp $BIG out/old', {
    ...SMALL,
    before,
    env: WITHOUT_KOFFI,
  });
  context.expect([(await done).status, bash('stat -c %a out/old', cwd)]).toEqual([0, '600\n']);
});

test.concurrent(
  'a file moved to a disk with no ACLs stays closed to those whom its ACL shut out',
  async (context) => {
    needRoot(context, 'unshare', 'setfacl');
    if ((await run('unshare', ['-m', 'true'])).status !== 0)
      context.skip('this machine allows no mount namespace');
    const before = 'chmod 644 $BIG; setfacl -m u:7:-,u:8:rw $BIG';
    const prefix = `unshare -m sh -c 'mount -t ramfs none out && "$@" && stat -c %a out/new' sh`;
    const { done } = await launch(context, {}, 'fs mv $BIG out/new', { ...SMALL, before, prefix });
    context.expect(await done).toMatchObject({ status: 0, stdout: '600\n' });
  },
);

describe.concurrent('a file of a group that the user is not in', () => {
  const options = { ...SMALL, before: 'chown 0:60 out/old; chmod 640 out/old', prefix: AS_MEMBER };

  test('stays open to that group, and closed to the new one', async (context) => {
    needRoot(context, 'getfacl');
    const { done, cwd } = await launch(context, {}, 'fs cp $BIG out/old', options);
    context
      .expect([(await done).status, bash('getfacl -cn out/old', cwd)])
      .toEqual([0, 'user::rw-\ngroup::---\ngroup:60:r--\nmask::r--\nother::---\n\n']);
  });

  test('is not replaced where no ACL can say so', async (context) => {
    needRoot(context);
    const { done, expectNoHarm } = await launch(context, {}, 'fs cp $BIG out/old', {
      ...options,
      env: WITHOUT_KOFFI,
    });
    context.expect((await done).stderr).toMatch(/its group 60 would lose access/);
    expectNoHarm();
  });
});
