import { expect, test } from 'vitest';
import { bin, run } from '../support/process.js';
import { compareWithTool } from './support.js';

const fails = (line) => ({ line, fails: true });
const sorted = (line) => ({ line, sorted: true });

compareWithTool(
  'operands that repeat, nest or lead nowhere',
  {
    setup: `mkdir -p site logs out/logs one two d/sub bin; echo x >marker; echo i >site/index; echo t >logs/today
      echo o >out/logs/old; echo new >one/conf; echo old >two/conf; touch -d 2003-04-05 two/conf
      ln marker second; ln -s gone pointer; ln -s .. d/sub/back; ln -s knot d/knot; ln -s second via`,
  },
  [
    'sundry rm -rf marker/ marker pointer/ pointer gone/. && sundry rm -rv site/',
    fails('sundry rm -r site site/index'),
    fails('sundry mv site site/index backup'),
    'sundry mv -n logs logs/today out',
    fails('echo third >bin/CONF; sundry mv one/conf bin/CONF two/conf out'),
    'sundry cp -u one/conf two/conf out && sundry cp marker ./marker out && sundry cp -rn site .',
    fails('sundry cp -up two/conf one/conf out'),
    'sundry cp -a one/conf via && sundry cp -f one/conf d/knot',
    'sundry ln -sf ../a/tool ../b/tool bin && sundry ln -sf marker second && sundry ln -sr pointer bin/now',
    { line: 'sundry find -L d -exec echo {} \\;', fails: true, sorted: true },
    'sundry find -H . -samefile pointer',
    String.raw`touch '\'; sundry find . -name '\' -o -size +9223372036854775807`,
    { line: 'PATH=.:$PATH sundry find . -execdir rm {} +', refused: /PATH/ },
    'sundry chmod =7777,-5022 site && sundry chmod - marker',
    'ln -s conf one/link; sundry cp -RL --preserve=links one all && sundry cp -H --preserve=links one/* bin',
    'touch -d 2001-01-01 site site/index; sundry find . -mindepth 1 -path "./site*" -mtime +30 -delete',
    'sundry mkdir -m +t sticky && sundry mkdir -pv -m 700 new/../site last/ && sundry chown "" marker',
    fails('sundry touch -c marker/new'),
    'sundry touch -t 197001010000.60 a && sundry touch -d 2009-02-13T23:31:30.123456789Z b && stat -c %y a b',
    fails('sundry install -d -m u=rx marker/x site'),
    fails('sundry base64 -w x marker'),
    `touch -d '2021-05-06 07:08:09.111222333' marker; sundry cp -p marker a && sundry touch -r marker b &&
      sundry touch -a b && stat -c %y a b`,
    sorted(`name=$(printf 'n%.0s' {1..200}); (mkdir top; cd top; for _ in {1..45}; do mkdir $name; cd $name; done; echo >f)
      sundry chmod -R go= top && sundry find top -type f -perm 600 -printf '%d\\n' && sundry rm -r top`),
  ],
);

compareWithTool(
  'rmdir, dirname and basename',
  { setup: 'mkdir -p a/b/c full/void; touch full/f; ln -s a/b/c link' },
  [
    'sundry rmdir -pv a//b/c/ && sundry rmdir -p --ignore-fail-on-non-empty full/void',
    fails('sundry rmdir link/ link full none full/f full/void'),
    "sundry dirname '' / // /a a a/ a//b// ../x . && sundry dirname -z a/b",
    "sundry basename -a '' / // a/ a//b// && sundry basename d/c.txt .txt && sundry basename .txt .txt && sundry basename -zs x ax -x",
  ],
);

compareWithTool("find's last action", { setup: 'mkdir -p d/void; touch a.c b.h d/c.c; echo x >d/full' }, [
  sorted(String.raw`sundry find . \( -name '*.c' -o -name '*.h' \) -print0`),
  sorted("sundry find . -name '*.c' -o -name '*.h' -delete"),
  sorted("sundry find . -name '*.c' ! -print && sundry find . -name '*.h' -a -print"),
  sorted("sundry find . -print -name '*.c' && sundry find . -size +0c -print"),
  sorted("sundry find . -name '*.c' -exec false {} ';' && sundry find . -name '*.h' -exec rm {} +"),
]);

test.each([
  ['-name a.c -print0', '--name a.c --null'],
  ['-type f -size +1c -print', '--type f --size +1'],
  ['-name a.c -exec rm {} +', "--name a.c --exec rm '{}' +"],
  ['-name a -o -name b -print', '--begin --name a --or --name b --print --end'],
])('explains find %s with a bracket only where it needs one', async (words, flags) => {
  const { stdout } = await run(process.execPath, [bin, 'explain', 'find', '.', ...words.split(' ')]);
  expect(stdout).toBe(`sundry fs find --self --hidden ${flags} .\n`);
});
