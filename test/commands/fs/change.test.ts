import { userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { isRoot, snapshot, workspace } from '../../support/fs.js';
import { shell } from '../../support/process.js';

const TREE = `mkdir -p d/e out shared; chmod g+s shared; echo f > f; echo g > d/g; chmod 755 d/g; ln -s f lf; ln -s d ld; ln -s ../f d/up; ln -s none broken
  touch -d @1000.5 f; touch -d @2000 d/g`;
const { username, uid, gid } = userInfo();
const [USER, GROUP] = isRoot ? [12, 34] : [uid, process.getgroups().at(-1)];

test.for([
  'mkdir a b/',
  'mkdir -p a/b/c d',
  'mkdir -pm 1777 a/b d',
  'mkdir -m go-rx a shared/a',
  'mkdir -m 750 shared/a',
  'touch new broken',
  'touch -c new',
  'ln f new',
  'ln f lf out',
  'ln -s d/g',
  'ln -s ../none out/',
  'ln -sf d/g lf',
  'ln -f d/g f',
  'ln -sf out ld',
  'ln -sfn out ld',
  'ln -sfT d ld',
  'ln -sr f d/none d/e',
  'chmod 600 lf',
  'chmod +x f',
  'chmod -w f d/g',
  'chmod -R -x d/g',
  'chmod -R go=,u+X d',
  'chmod -R a+w ld',
  `chown ${USER}:${GROUP} lf`,
  `chown --no-dereference :${GROUP} lf`,
  `chown -R ${USER} d ld`,
  `chown ${isRoot ? 'nobody' : username}: f`,
])('%s does what coreutils does', async (line) => {
  const [ours, theirs] = [workspace(TREE), workspace(TREE)];
  theirs.sh(line);
  expect(await ours.fs(...line.split(' '))).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(snapshot(ours.dir, { times: false })).toEqual(snapshot(theirs.dir, { times: false }));
});

test.for([
  ['mkdir d', 1, /'d': file already exists/],
  ['mkdir a/b', 1, /no such file/],
  ['mkdir -p f/a', 1, /not a directory/],
  ['mkdir -m 9 a', 2, /--mode: '9' is not a mode/],
  ['touch none/f', 1, /no such file/],
  ['touch -r none f', 1, /'none': no such file/],
  ['ln -s d/g f', 1, /already exists\nhint: replace it with -f/],
  ['ln -sf f f', 1, /same file/],
  ['ln -sf lf f', 1, /same file/],
  ['ln -sf d/g d/g', 1, /same file/],
  ['ln -sf ld/g d', 1, /same file/],
  ['ln -f f ./f', 1, /same file/],
  ['ln -sfT f d', 1, /is a directory/],
  ['ln d new', 1, /hard link.*\nhint: .*-s/],
  ['ln -r f new', 2, /--symbolic/],
  ['chmod u+q f', 2, /not a mode/],
  ['chmod 644', 2, /missing PATH/],
  ['chmod -r 755 d', 2, /did you mean '-R'/],
  ['chmod 644 broken', 1, /no such file/],
  ['chown rooot f', 2, /unknown user 'rooot'\nhint: did you mean 'root'/],
  ['chown : f', 2, /no user and no group/],
])('%s fails with status %i, in a dry run too', async ([line, status, message]) => {
  const { dir, fs } = workspace(TREE);
  const before = snapshot(dir);
  for (const extra of [[], ['--dry-run']])
    expect(await fs(...line.split(' '), ...extra)).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  expect(snapshot(dir)).toEqual(before);
});

test.for([
  ['mkdir -p a/{b,c}', 'mkdir a\nmkdir a/b\nmkdir a/c\n'],
  ['touch f new', 'touch f\ntouch new\n'],
  ['ln -sf d lf', 'symlink lf -> d\n'],
  ['chmod -R o= d', 'chmod 0750 d\nchmod 0750 d/e\nchmod 0750 d/g\n'],
  ['chown 12 f', `chown 12:${gid} f\n`],
  ['mv f out --json', '{"action":"move","path":"out/f","source":"f"}\n'],
])('%s --dry-run only reports', async ([line, stdout]) => {
  const { dir, fs } = workspace(TREE);
  const before = snapshot(dir);
  expect(await fs(...line.split(' '), '--dry-run')).toMatchObject({ status: 0, stdout });
  expect(snapshot(dir)).toEqual(before);
});

test.for([
  ['-d 2001-09-09T01:46:40.123457Z', '1000000000.123457 1000000000.123457'],
  ['-m -d 1960-01-01', '1000.500000 -315619200.000000'],
  ['-a -r d/g', '2000.000000 1000.500000'],
])('touch %s', async ([flags, times]) => {
  const { fs, sh } = workspace(TREE);
  await fs('touch', ...flags.split(' '), 'f');
  expect(sh("stat -c '%.6X %.6Y' f; cat f")).toBe(`${times}\nf\n`);
});

test('touch makes a file newer than an earlier one', async () => {
  const script = 'touch mark; sundry fs touch f; [ f -nt mark ]';
  expect((await shell(script, workspace(TREE).options)).status).toBe(0);
});

test('chmod -R opens its own way into a closed folder', async (context) => {
  const { fsAsUser, sh } = workspace(`${TREE}; chmod 0 d/e d/g d`);
  expect(await fsAsUser(context, 'chmod', '-R', 'u+rX', 'd')).toMatchObject({ status: 0, stderr: '' });
  expect(sh('stat -c %a d d/e d/g')).toBe('500\n500\n400\n');
});
