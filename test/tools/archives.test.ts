import { compareWithTool } from './support.js';

const tree = String.raw`
  mkdir -p tool-1.2/{bin,lib/deep,docs,.git,node_modules/x} out && cd tool-1.2
  seq 1000 > bin/tool && chmod 755 bin/tool && ln -s tool bin/alias && ln bin/tool bin/twin
  echo a > lib/a.js && echo m > lib/a.js.map && echo b > lib/deep/b.js && : > docs/empty
  echo r > 'READ ME' && echo e > docs/é.md && echo h > .git/HEAD && echo i > .gitignore && echo x > node_modules/x/x.js
  cd .. && find . -exec touch -hd 2020-02-03T04:05:06Z {} +`;
const sorted = (line) => ({ line, sorted: true });
const fails = (line) => ({ line, fails: true });

/** The bytes of an archive differ, so the real tool unpacks it. */
const opened = (line, name) => `${line} && tar xf ${name} -C out && rm ${name}`;

compareWithTool(
  'tar',
  {
    peers: ['tar', 'xz', 'bzip2', 'zstd'],
    env: () => ({ LC_ALL: 'C.UTF-8' }),
    setup: String.raw`${tree}
      for a in a.tgz a.tar.xz a.tar.bz2 a.tar.zst a.tar; do tar caf $a --sort=name tool-1.2; done
      tar czf dot.tgz --sort=name -C tool-1.2 . && touch $'odd\\\n\xff' && tar cf odd.tar odd* tool-1.2/docs && rm odd\\*`,
  },
  [
    { line: 'sundry tar -xzf a.tgz -C out --strip-components=1', times: true },
    'cd out && sundry tar xvf ../a.tar.xz',
    'sundry tar -xvjf a.tar.bz2 --strip 1 --directory=out',
    'cat a.tgz | sundry tar --no-same-owner -C out/ -xz tool-1.2/bin/tool',
    'sundry tar -C out -xzpvf - < dot.tgz',
    'sundry tar --zstd -xf a.tar.zst -C out tool-1.2/lib tool-1.2/docs/',
    "sundry tar xzfC a.tgz out --exclude '*.map' --exclude=node_modules --exclude='lib/*/b*'",
    "sundry tar -xzf a.tgz -C out --wildcards '*/b.js' --strip-components 3",
    'sundry tar -xzf a.tgz -C out --no-anchored a.js',
    "sundry tar -xzOf a.tgz 'tool-1.2/READ ME' tool-1.2/lib",
    'echo mine > tool-1.2/lib/a.js; rm -r tool-1.2/docs; sundry tar xf a.tar --skip-old-files',
    'mkdir out/real; ln -s real out/tool-1.2; sundry tar xf a.tar -C out --keep-directory-symlink',
    'umask 077; sundry tar --no-same-owner --no-same-permissions -xzf a.tgz -C out',
    'sundry tar -tzf a.tgz | head -n 40',
    'sundry tar tvf dot.tgz',
    "sundry tar -tf a.tar --exclude=.git --exclude 'lib/*'",
    'sundry tar tf odd.tar; LC_ALL=C sundry tar tf odd.tar',
    fails('echo mine > tool-1.2/lib/a.js; rm -r tool-1.2/docs; sundry tar xkf a.tar'),
    fails('sundry tar xzf a.tgz -C out tool-1.2/docs gone'),
    fails('sundry tar xzf dot.tgz -C out lib'),
    fails('sundry tar xzf gone.tgz'),
    { line: opened('sundry tar -czf new.tgz tool-1.2', 'new.tgz'), times: true },
    sorted(opened('sundry tar czvf new.tgz -C tool-1.2 .', 'new.tgz')),
    opened(
      "sundry tar --exclude='./.git' --exclude='*.map' --exclude='lib/deep' -czf n.tgz -C tool-1.2 .",
      'n.tgz',
    ),
    opened('sundry tar -caf n.tar.zst --exclude-vcs -h tool-1.2', 'n.tar.zst'),
    'sundry tar cf - -C tool-1.2 lib docs | sundry tar xf - -C out',
    "sundry tar -I 'zstd -T0 -5' -cf - --no-recursion tool-1.2/lib tool-1.2/lib/a.js | zstd -d | tar t",
    'sundry tar c --sort=name --mtime=@86400 --owner=0 --group=7 --numeric-owner tool-1.2 | tar tv',
    'sundry tar cvf /dev/null --exclude="$PWD/tool-1.2/lib/deep" "$PWD/tool-1.2/lib/" --sort=name',
    'find tool-1.2 -name "*.js" | sort | sundry tar c tool-1.2/bin/tool -T - tool-1.2/docs/empty | tar t',
    'find tool-1.2/docs -type f -print0 | sort -z | sundry tar c -T - 2>/dev/null | tar t',
    String.raw`printf 'lib/a.js\n\nREAD ME\ndocs/\\303\\251.md' > l; sundry tar c -C tool-1.2 -T l | tar t`,
    'sundry tar c -T /dev/null | tar t',
    String.raw`printf '*.map \r\n\nlib/deep\n' > l; sundry tar c -X l tool-1.2/lib | tar t`,
    String.raw`printf 'tool-1.2/lib\n' > l; echo deep > x; sundry tar xf a.tar -C out -T l -X x`,
    "echo '*/b.js' | sundry tar tf a.tar --wildcards -T -",
    fails('echo gone > l; sundry tar tf a.tar -T l'),
    fails('sundry tar c -T gone > /dev/null'),
    'sundry tar c --owner=daemon --group=nosuch:9 tool-1.2/lib/a.js | tar tv',
    'sundry tar c --owner=daemon --group=sys --numeric-owner tool-1.2/lib/a.js | tar tv',
    "sundry tar c --numeric-owner --mtime='2021-03-04 05:06 UTC' tool-1.2/lib/a.js | tar tv",
    'chmod 777 tool-1.2/lib; sundry tar xpf a.tar',
    'chmod 777 tool-1.2/lib; sundry tar xpf a.tar --no-overwrite-dir',
    "cd tool-1.2; rm -r lib 'READ ME'; echo old > lib; mkdir 'READ ME'; cd ..; sundry tar xf a.tar",
    { line: 'sundry tar c -T l -C out', refused: /-C after a name/ },
    { line: 'sundry tar c --null -T l', refused: /leave it out/ },
    { line: 'sundry tar x -T -', refused: /from stdin/ },
    { line: 'sundry tar cJf n.txz tool-1.2', refused: /-J is not supported with -c/ },
    { line: 'sundry tar czf n.tgz tool-1.2 --exclude=lib', refused: /before the names/ },
    { line: 'sundry tar xf a.tar tool-1.2 -C out', refused: /-C after a name/ },
    { line: 'sundry tar -rf a.tar out', refused: /'-r'/ },
  ],
);

const unzipped = (line, name = 'n.zip') => `${line} && unzip -q ${name} -d out && rm ${name}`;

compareWithTool(
  'zip and unzip',
  {
    peers: ['zip', 'unzip'],
    env: () => ({ LC_ALL: 'C.UTF-8' }),
    setup: `${tree}; zip -qry a.zip tool-1.2; echo 0123abc | zip -qz a.zip`,
  },
  [
    { line: 'sundry unzip -q a.zip -d out', times: true },
    'sundry unzip a.zip -d out/',
    'rm -r tool-1.2/bin; echo mine > tool-1.2/lib/a.js; sundry unzip -o a.zip',
    'rm -r tool-1.2/bin; echo mine > tool-1.2/lib/a.js; sundry unzip -qq -n a.zip',
    "sundry unzip -oj a.zip '*/bin/tool' '*.js' -d out",
    "sundry unzip -q a.zip -x '*/.git*' 'tool-1.2/lib/*' -d out",
    "sundry unzip -p a.zip 'tool-1.2/READ ME'",
    'sundry unzip -l a.zip',
    "sundry unzip -Z1 a.zip '*.js'",
    'sundry unzip -t a.zip; sundry unzip -tq a.zip tool-1.2/lib/a.js',
    fails('rm -r tool-1.2/bin; echo mine > tool-1.2/lib/a.js; sundry unzip -q a.zip < /dev/null'),
    fails('sundry unzip -q a.zip tool-1.2/lib tool-1.2/lib/a.js -d out'),
    fails('sundry unzip gone.zip'),
    fails('sundry unzip -q tool-1.2/bin/tool'),
    { line: 'sundry unzip -P word a.zip', refused: /'-P'/ },
    { line: unzipped('sundry zip -qr n.zip tool-1.2'), times: true },
    sorted(unzipped('sundry zip -r n tool-1.2/lib tool-1.2/docs')),
    unzipped(`(cd tool-1.2 && sundry zip -qry9 ../n.zip . -x '*.git*' 'node_modules/*' lib '*.map')`),
    unzipped(`(cd tool-1.2 && sundry zip -q -r ../n.zip ./ -x '.*' --exclude './lib/deep/*')`),
    unzipped('sundry zip -j0 n.zip tool-1.2/bin/tool tool-1.2/lib/a.js'),
    unzipped('sundry zip -X n.zip tool-1.2/*'),
    'echo b > tool-1.2/lib/a.js; echo n > n; sundry zip a.zip tool-1.2/lib/a.js n; unzip a.zip -d out; rm a.zip',
    unzipped('sundry zip -qr - tool-1.2/lib | cat > n.zip'),
    fails('sundry zip -q n.zip gone > /dev/null'),
    { line: 'sundry zip -m a.zip out', refused: /'-m'/ },
  ],
);

compareWithTool(
  'gzip and gunzip',
  {
    peers: ['gzip'],
    setup: `seq 1000 > a; echo b > b; chmod 640 a; mkdir d; gzip < a > c.gz; cp c.gz t.tgz; chmod 755 c.gz
      touch -d 2020-02-03T04:05:06Z *`,
  },
  [
    { line: 'sundry gzip -9 a b && gunzip a.gz b.gz', times: true },
    'sundry gzip -kn a && zcat a.gz && rm a.gz',
    'sundry gzip -c a b | gunzip; sundry gzip --fast < b | gunzip',
    'echo old > b.gz; sundry gzip -f b c.gz && gunzip b.gz c.gz.gz',
    { line: 'sundry gunzip c.gz t.tgz', times: true },
    'sundry gzip -dk c.gz; sundry gzip -dc c.gz t.tgz; cat c.gz | sundry gunzip -',
    'sundry gzip -t c.gz',
    fails('echo old > b.gz; sundry gzip b d'),
    fails('sundry gunzip a c.gz'),
    fails('echo junk >> c.gz; sundry gunzip -k c.gz'),
    fails('head -c 99 c.gz > cut.gz; cp b plain.gz; sundry gunzip cut.gz plain.gz gone.gz'),
    { line: 'sundry gzip -r d', refused: /'-r'/ },
  ],
);
