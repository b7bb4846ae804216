import { expect, test } from 'vitest';
import { WITHOUT_KOFFI, workspace } from '../../support/fs.js';
import { sundry } from '../../support/process.js';

test('cp -f gives a file that could not be written the mode of its source', async (context) => {
  const { fsAsUser, sh } = workspace('echo new >tool; chmod 755 tool; echo old >placed; chmod 444 placed');
  expect(await fsAsUser(context, 'cp', '-f', 'tool', 'placed')).toMatchObject({ status: 0 });
  expect(sh('stat -c %a placed; cat placed')).toBe('755\nnew\n');
});

test('what a glob names inside an earlier match goes with it, and a name that was not removed does not count', async () => {
  const { fs, list } = workspace('mkdir -p a/d b/d out; touch a/d/f b/d/f marker');
  expect(await fs('mv', 'a/**', 'out')).toMatchObject({ status: 0 });
  expect(await fs('rm', '-r', 'b/**')).toMatchObject({ status: 0 });
  expect(await fs('rm', '-f', 'marker/', 'mark*')).toMatchObject({ status: 0 });
  expect(list()).toEqual(['a/', 'b/', 'out/', 'out/d/', 'out/d/f']);
});

test('without koffi a copy keeps microseconds, and counts as up to date', async () => {
  const { options, sh, fs } = workspace("echo x >f; touch -d '2021-05-06 07:08:09.111222333' f");
  await sundry(['fs', 'cp', '-p', 'f', 'copy'], { ...options, env: { ...options.env, ...WITHOUT_KOFFI } });
  expect(sh('stat -c %y copy')).toContain('09.111222000');
  expect(await fs('cp', '-uv', 'f', 'copy')).toMatchObject({ status: 0, stdout: '' });
});

test('released spellings work beside the common ones', async () => {
  const { fs, sh, options } = workspace('echo x >.f; ln -s .f l');
  expect((await fs('ls', '--all', '--dots')).stdout).toBe('.\n..\n.f\nl\n');
  expect((await fs('realpath', '-z', '--relative-to', '.', 'l')).stdout).toBe('.f\0');
  await fs('cp', '--dereference', '--refuse-broken-links', 'l', 'copy');
  expect(sh('stat -c %F copy')).toBe('regular file\n');
  expect((await sundry(['explain', 'cp', '-r', 'd', 'e'], options)).stdout).toBe(
    'sundry fs cp --recursive d e\n',
  );
});

test("in Sundry's shell, ls prints times in the zone of its own line", async () => {
  const { options } = workspace("touch -d '2021-05-06 23:08:09 UTC' f");
  const { stdout } = await sundry(['sh', '-c', 'TZ=Asia/Kolkata ls --full-time f; ls -l f'], options);
  expect(stdout).toMatch(/ 2021-05-07 04:38:09\.0+ \+0530 f\n.* May {2}6 {2}2021 f\n$/);
});
