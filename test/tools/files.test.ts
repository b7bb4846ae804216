import { isRoot } from '../support/fs.js';
import { compareWithTool } from './support.js';

const setup = `
mkdir -p src/lib src/.git dist/void 'app/[id]' app/i node_modules/x/test out
for f in src/{a.js,b.ts,.env,lib/c.JS,lib/c.js,.git/HEAD} dist/{a.js,a.js.map} 'app/[id]/p.js' app/i/p.js \\
  node_modules/x/{i.js,test/t.js} "it's" 'a b' '!x' ./-n README.md; do echo "$f" > "$f"; done
touch empty; head -c 3000 /dev/zero > mid; head -c 1100000 /dev/zero > big; ln mid hard
echo 'echo hi' > run.sh; chmod 755 run.sh; chmod 600 src/.env; chmod 700 src/lib
ln -s README.md link; ln -s src folder-link; ln -s nowhere broken; ln -s ../README.md src/up
find . -exec touch -h -d '2020-01-02 03:04:05' {} +
touch -d '3 days ago 1 hour ago' dist/a.js; touch -d '90 minutes ago 20 seconds ago' mid; touch -d 2021-01-01 big`;

const fails = (line) => ({ line, fails: true });
const times = (line) => ({ line, times: true });
const sorted = (line) => ({ line, sorted: true });

compareWithTool('find', { setup }, [
  ...[
    'sundry find',
    "sundry find . -type f -name '*.js' -not -path '*/node_modules/*'",
    "sundry find . -name node_modules -prune -o -iname '*.js' -print0",
    "sundry find . -path ./src -prune -o -name '.*' -o -name '{a,b}*'",
    "sundry find src/ dist link folder-link -maxdepth 1 \\( -name '*.js' -o -type l \\) ! -name 'b*'",
    "sundry find . -name '*a*' -name '*.js' -o -path 'src/*'",
    'sundry find -L folder-link -mindepth 2 -type f',
    'sundry find -H folder-link -maxdepth 1 -xtype f',
    'sundry find . -type f \\( -size +1M -o -size -1k -o -size 6 \\)',
    'sundry find . -type f \\( -mtime 3 -o -mmin 91 \\)',
    'sundry find . -type f -mtime +2 -newer big',
    "sundry find . -type f -newermt 'last year' -mtime -4 ! -mmin 0",
    'sundry find dist -cmin -600',
    'sundry find . -perm 600 -o -perm -u+x -type f -o -empty -o ! -perm /044',
    "sundry find . -regex '.*\\.\\(ts\\|map\\)' -o -regextype posix-extended -regex '.*/(mid|big){1}'",
    'sundry find src -type f -user "$(id -un)" -printf \'%P %f %h %s %m %y %d %T@\\n\'',
    'sundry find . -type f -exec grep -q lib {} \\; -print',
    'sundry find dist -type f -exec sh -c \'echo "$1"; exit 1\' _ x{}y \\; -o -print',
  ].map(sorted),
  'sundry find dist/void -depth -print -quit',
  "sundry find . -name '*.map' -delete; sundry find . -type d -empty -delete",
  'cd src && sundry find . -mindepth 1 -delete',
  'sundry find . -type d -exec chmod 750 {} +',
  "sundry find . -depth \\( \\( -type d -a -name test \\) -o \\( -type f -a -name '*.ts' \\) \\) -exec rm -rf '{}' +",
  fails("sundry find none dist -name '*.map'"),
  fails('sundry find . -name lib -delete'),
  fails('sundry find dist -exec false {} +'),
  sorted("sundry find . -lname '*/R*' -o -type f -links +1 -o -samefile big -o -iregex '.*c.js'"),
  "sundry find mid -uid $(id -u) -gid $(id -g) -printf '%u %g %U %G %n'",
  "sundry find src -name '*.js' -execdir mv {} {}.old ';' && sundry find app dist -type f -execdir rm {} +",
  { line: 'sundry find . -delete -ls', refused: /'-ls' is not supported/ },
  { line: "sundry find . -printf '%-9u'", refused: /'%-' in -printf/ },
]);

compareWithTool('cp, mv and install', { setup }, [
  "sundry cp link 'app/[id]/p.js' '!x' out/",
  'sundry cp -r src folder-link out',
  'sundry cp -RL src/. dist && sundry cp -rH folder-link new',
  times('sundry cp -a src mid hard out'),
  times('sundry cp --preserve=timestamps --no-preserve=mode run.sh out'),
  'sundry cp -u src/a.js dist && sundry cp -n empty big && sundry cp -ut dist big',
  'sundry cp --parents src/lib/c.js out',
  'sundry cp --remove-destination run.sh link',
  "sundry cp -v -- -n \"it's\" 'a b' out",
  'sundry cp -al src/. out && sundry cp -rl src new && sundry cp -lf link big && sundry cp -l mid hard && stat -c %h {src,out,new}/{a.js,up} big',
  fails('sundry cp -l mid big'),
  fails('sundry cp mid broken'),
  'sundry install -vD mid a/b/c && sundry install -v mid big && chmod g+s out && sundry install -dv out/d',
  fails('sundry cp src empty out'),
  fails('sundry cp mid big empty'),
  { line: 'sundry cp -i mid big', refused: /never asks/ },
  'sundry mv -v mid src out/',
  'sundry mv -fn mid big && sundry mv -nf empty run.sh && sundry mv -u src/a.js dist',
  'sundry mv -t out link && sundry mv -T src dist/void',
  fails('sundry mv none empty out'),
  'sundry install mid link out && sundry install -m 4750 empty link',
  times('sundry install -pDm644 run.sh pkg/usr/bin/run && sundry install -p -D -t a/b -m u=rw,go=r mid'),
  'umask 077; sundry install -d a/b src/lib && sundry install -m 0710 -d c/d',
  'echo key | sundry install -m 600 /dev/stdin key && sundry install -m 644 /dev/null mid',
  fails('sundry install src out'),
  ...(isRoot ? ['sundry install -o 12 -g 34 mid out && sundry install -d -g 34 new'] : []),
]);

compareWithTool('rm, mkdir, ln, touch, chmod, chown and readlink', { setup }, [
  "sundry rm -rf dist none 'app/[a-z]' '' '!x' && sundry rm -f",
  sorted('sundry rm -rv dist "it\'s" && sundry rm -dv out'),
  fails('sundry rm src link'),
  "sundry mkdir -pv a/b/c '{x,y}' src && sundry mkdir -m 700 -- -k",
  'umask 0277; sundry mkdir -p x/y/z',
  fails('sundry mkdir src new'),
  'sundry ln -sfnv dist folder-link && sundry ln -v mid big out',
  "sundry ln -sr README.md src/lib/ && sundry ln -s 'src/*.js' star && sundry ln -s src/a.js",
  fails('sundry ln -s mid big'),
  times('sundry touch -t 202102030405.06 new mid && sundry touch -r big empty && sundry touch -c none'),
  times("sundry touch -d @1600000000 link && sundry touch -md '2022-03-04 05:06:07 UTC' big"),
  'sundry touch -h -d 2001-02-03 broken && stat -c %Y broken',
  fails('sundry touch none/f'),
  'sundry chmod -R go-rwx,g+X src && sundry chmod -x run.sh && sundry chmod --reference=src/.env big',
  sorted('sundry chmod -Rv u+x src && sundry chmod -c 755 run.sh big'),
  fails('sundry chmod +x none empty'),
  ...(isRoot
    ? ['sundry chown -R 12:34 src && sundry chown -h root.34 link && sundry chown --reference=src big']
    : []),
  fails('sundry chown no-such-user mid'),
  'sundry readlink link broken && sundry readlink -n link',
  'sundry readlink -f src/up broken && sundry readlink -m a/../b/c',
  fails('sundry readlink mid'),
  fails('sundry readlink -e broken'),
]);

compareWithTool('ls', { setup }, [
  'sundry ls',
  'sundry ls -lah src',
  'sundry ls -lAF',
  'sundry ls -Fp . folder-link',
  'sundry ls -lhS src/lib mid big /dev/null folder-link',
  'sundry ls -R dist folder-link',
  'sundry ls -1trF',
  'sundry ls -nd --full-time src link',
  fails('sundry ls none dist'),
  { line: 'sundry ls --color=always', refused: /no colour/ },
]);
