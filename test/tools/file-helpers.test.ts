import { expect, test } from 'vitest';
import { workspace } from '../support/fs.js';
import { sundry } from '../support/process.js';
import { compareWithTool } from './support.js';

const fails = (line) => ({ line, fails: true });
const setup = `mkdir -p src/css dist/old; printf 'one 1\\ntwo 2\\nOne 3\\n' >src/a.txt; printf b >src/b.js; echo c >src/css/c.css
  echo h >src/.env; echo old >dist/a.txt; chmod 755 src/b.js; ln -s a.txt src/link; ln -s src folder-link`;

compareWithTool('shx', { setup }, [
  'sundry shx rm -rf "dist/*" none && sundry shx rm "src/**/*.{css,js}"',
  fails('sundry shx rm dist'),
  'sundry shx cp "src/*.txt" src/link dist',
  'sundry shx cp -r folder-link new && sundry shx cp -Rn src/. dist',
  fails('sundry shx cp src/a.txt src/b.js none'),
  'sundry shx mkdir -p a/b && sundry shx mv "src/*.js" a',
  'mkdir a; sundry shx touch a/new && sundry shx ln -sf ../a dist/a.txt',
  'umask 077; sundry shx chmod +x src/a.txt && sundry shx chmod -x src/b.js && sundry shx chmod -R 700 dist',
  'sundry shx ls src dist && sundry shx ls -A src && sundry shx cat "src/*.txt" src/b.js',
  'sundry shx echo -n a "%s" b && sundry shx echo "%s!" c && sundry shx pwd',
  'sundry shx test -d folder-link && sundry shx --negate test -f src && ! sundry shx test -L src',
  String.raw`sundry shx sed -i 's/(\w+) (\d)$/$2\/$1/g' "src/*.txt" && echo aa | sundry shx sed s/a/b/`,
  'sundry shx grep -in ^one src/a.txt && sundry shx head -n 1 src/b.js src/a.txt && sundry shx tail -n 2 src/a.txt',
  { line: 'sundry shx rm -rf "dist/!(old)"', refused: /pattern/ },
  { line: 'sundry shx mv -n src/a.txt dist', refused: /'-n' of mv/ },
]);

compareWithTool('ncp and mkdirp', { setup }, [
  'sundry ncp src dist && sundry ncp src/ new --limit=4 && sundry ncp src/b.js dist/a.txt',
  String.raw`sundry ncp src new --filter='(src|css|\.js)$'`,
  fails('sundry ncp none new'),
  "sundry mkdirp a/b/c src '{x,y}' && sundry mkdirp -m770 m/n && sundry mkdirp -p dist/x/y src",
  fails('sundry mkdirp src/a.txt/x'),
]);

test('rimraf warns of a name that would match as a glob', async () => {
  const { options, list } = workspace('mkdir -p a/b; touch a/b/x.map');
  const result = await sundry(['rimraf', '-rf', 'a/**/*.map', 'none/*'], options);
  expect(result).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^[^\n]*'a\/\*\*\/\*\.map'.*--glob.*\n$/),
  });
  expect(list()).toContain('a/b/x.map');
});
