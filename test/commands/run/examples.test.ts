import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { loadScript } from '../../../src/lib/script/index.js';
import { attempt } from '../../lib/script/support.js';
import { tempDir } from '../../support/files.js';
import { record, sha256 } from '../../support/http.js';
import { root, run, shell, startSundry, sundry } from '../../support/process.js';

const example = (name, ...args) => ['run', `${root}examples/${name}.grs`, ...args];

test('install-release installs only what has the checksum', async () => {
  const archive = execFileSync('tar', ['cz', 'tool'], { cwd: tempDir({ 'tool/bin': 'program' }) });
  const list = `${sha256(archive)}  tool-2.tar.gz\n`;
  const { url } = await record((response, { target }) => response.end(target === '/SUMS' ? list : archive));
  const into = `${tempDir()}/opt`;
  const install = (name, checksum) =>
    sundry(
      example('install-release', '--url', `${url}/${name}.tar.gz`, '--checksum', checksum, '--into', into),
    );

  expect(await install('tool-1', sha256(archive))).toMatchObject({ status: 0, stdout: 'Installed tool-1\n' });
  expect(await install('tool-2', `${url}/SUMS`)).toMatchObject({ status: 0, stdout: 'Installed tool-2\n' });
  expect(await install('tool-3', sha256(''))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Refusing'),
  });
  expect((await install('tool-3', '')).status).toBe(1);
  expect(readdirSync(into)).toEqual(['current', 'tool-1', 'tool-2']);
  expect(readlinkSync(`${into}/current`)).toBe('tool-2');
  expect(readFileSync(`${into}/current/bin`, 'utf8')).toBe('program');
});

test('backup can be restored, and prunes only its own old files', async () => {
  const kept = [
    'notes-29990101T000000Z.tar.gz.age',
    'notes-old.tar.gz.age',
    'other-20200101T000000Z.tar.gz.age',
  ];
  const backups = [...kept, 'notes-20200101T000000Z.tar.gz.age'].map((name) => [`safe/${name}`, '']);
  const cwd = tempDir({ 'notes/a.txt': 'dear', 'notes/a.tmp': '', ...Object.fromEntries(backups) });
  const { status, stdout, stderr } = await shell(
    `set -e; sundry key generate -o key 2> /dev/null
     sundry run ${root}examples/backup.grs --source notes --into safe --exclude '*.tmp' --recipient "$(sundry key public key)" | tee log
     sundry decrypt -i key "$(sed -n 's/^Wrote //p' log)" | sundry fs unpack - -C back`,
    { cwd },
  );
  expect(status, stderr).toBe(0);
  expect(readdirSync(`${cwd}/safe`)).toEqual([...kept, /Wrote safe\/(.*)/.exec(stdout)[1]].sort());
  expect(readdirSync(`${cwd}/back/notes`)).toEqual(['a.txt']);
  expect(readFileSync(`${cwd}/back/notes/a.txt`, 'utf8')).toBe('dear');
});

test('health-check asks several at once, and its status says whether all are up', async () => {
  const held = [];
  const { url } = await record((response, { target }) => {
    if (target === '/alone') return response.end();
    // None is answered until all three have asked.
    if (held.push(response.writeHead(Number(target.slice(1)))) === 3) for (const each of held) each.end();
  });
  const { status, stdout, stderr } = await sundry(
    example('health-check', '--json', ...[200, 204, 503].map((code) => `${url}/${code}`)),
  );
  const results = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(results.map(({ detail, up }) => `${detail} ${up}`).sort()).toEqual([
    'status 200 true',
    'status 204 true',
    'status 503 false',
  ]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: '1 of 3 are down\n' });
  expect(await sundry(example('health-check'), { input: `${url}/alone\n` })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^up +\d+ ms .*alone {2}status 200\n$/),
  });
});

test('echo-server serves one client while another is idle', async () => {
  const { waitFor, done } = startSundry(example('echo-server', '--port', '0', '--clients', '2'));
  const [, port] = await waitFor(/:(\d+)\n/);
  const [idle, busy] = [1, 2].map(() => connect(Number(port), '127.0.0.1'));
  const long = 'é'.repeat(300_000);
  expect(await text(busy.end(long))).toBe(long);
  expect(await text(idle.end('late'))).toBe('late');
  expect(await done).toMatchObject({ status: 0, stderr: '' });
});

test('bump-version changes the versions and no other character', async () => {
  const manifest = (version) =>
    `\ufeff{\r\n\t"2": 1.50, "1": ["\\u00e9"],\r\n\t"engines": {"version": "1.2.3"},\r\n\t"version" : "${version}"\r\n}`;
  const lock = (version) =>
    `{"version":"${version}", "lockfileVersion":3, "packages":{"":{"version":"${version}"}}}\n`;
  const script = await loadScript(`${root}examples/bump-version.grs`);
  for (const [old, part, raised] of [
    ['1.2.3', 'patch', '1.2.4'],
    ['1.9.3+build', 'minor', '1.10.0'],
    ['2.0.0-rc.1', 'major', '2.0.0'],
    ['2.1.0-rc.1', 'major', '3.0.0'],
    ['1.2.3', 'mayor', '1.2.3'],
  ]) {
    const folder = tempDir({ 'package.json': manifest(old), 'package-lock.json': lock(old) });
    const { error } = await attempt(script, { parameters: { folder, part } });
    expect(error?.message).toEqual(old === raised ? expect.stringContaining('--part must be') : undefined);
    expect(readFileSync(`${folder}/package.json`, 'utf8')).toBe(manifest(raised));
    expect(readFileSync(`${folder}/package-lock.json`, 'utf8')).toBe(lock(raised));
  }
});

test('test-server starts a server, tests it and stops it, and does not wait for one that has crashed', async () => {
  const free = createServer();
  await once(free.listen(0, '127.0.0.1'), 'listening');
  const { port } = free.address();
  await once(free.close(), 'close');
  const check = (code) =>
    sundry(
      example(
        'test-server',
        '--url',
        `http://127.0.0.1:${port}`,
        '--page',
        '/200',
        '--page',
        '/500',
        '--',
        process.execPath,
        '-e',
        code,
      ),
    );
  expect(
    await check(
      `http.createServer((q, r) => r.writeHead(+q.url.slice(1)).end()).listen(${port}, '127.0.0.1')`,
    ),
  ).toMatchObject({ status: 1, stdout: '200 /200\n500 /500\n', stderr: '1 of 2 pages failed\n' });
  await expect(once(connect(port, '127.0.0.1'), 'connect')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  expect((await check('process.exit(3)')).stderr).toContain('the server ended with status 3');
});

test('planets draws the picture that the docs show', async () => {
  const { stdout } = await sundry(['run', '-o', '-', `${root}examples/planets.grs`]);
  await expect(stdout).toMatchFileSnapshot(`${root}docs/planets.svg`);
});

test.for([
  ['fibonacci', '15'],
  ['sieve', '1'],
  ['nbody', '1000'],
])('the benchmark %s gives the answer of its JavaScript twin', async ([name, size]) => {
  const path = `${root}bench/programs/${name}`;
  const { stdout } = await run(process.execPath, [`${path}.js`, size]);
  expect(await sundry(['run', `${path}.grs`, '--size', size])).toMatchObject({ status: 0, stdout });
});
