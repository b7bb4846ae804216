// A release's round trip with the built CLI, in a temporary folder and on loopback. Any mismatch fails it.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { root } from './build/sources.js';

// An argument names another install's bin/run.js.
const bin = process.argv[2] ?? join(root, 'bin/run.js');
const dir = mkdtempSync(join(tmpdir(), 'sundry-demo-'));
const servers = [];
process.on('SIGINT', () => process.exit(130));
process.on('exit', () => {
  for (const server of servers) server.kill();
  rmSync(dir, { recursive: true, force: true });
});

const section = (title) => console.log(`\n# ${title}`);

function show(args, { before = '', after = '' } = {}) {
  const words = args.map((word) => (/^[\w@:/.=+-]+$/.test(word) ? word : `'${word}'`));
  console.log(`$ ${before}sundry ${words.join(' ')}${after}`);
}

/** Shows a command, runs it and returns what it printed, which goes to the file `saveAs` or to the screen. */
function sundry(args, { input, saveAs, folder } = {}) {
  const before = (folder ? `(cd ${folder} && ` : '') + (input ? `echo '${input}' | ` : '');
  show(args, { before, after: (saveAs ? ` > ${saveAs}` : '') + (folder ? ')' : '') });
  const { status, stdout } = spawnSync(process.execPath, [bin, ...args], {
    cwd: join(dir, folder ?? ''),
    input: input && `${input}\n`,
    stdio: ['pipe', 'pipe', 'inherit'],
    encoding: 'utf8',
    timeout: 60_000,
  });
  if (saveAs) writeFileSync(join(dir, saveAs), stdout);
  else process.stdout.write(stdout);
  assert.equal(status, 0, 'the command failed');
  return stdout.trimEnd();
}

/** Starts a server on a free port, and returns the port. */
async function serve(...words) {
  const args = ['serve', ...words, '--port', '0', '--json'];
  show(args, { after: ' &' });
  const server = spawn(process.execPath, [bin, ...args], { cwd: dir, stdio: ['ignore', 'pipe', 'ignore'] });
  servers.push(server);
  const [line] = await once(createInterface(server.stdout), 'line', { signal: AbortSignal.timeout(60_000) });
  console.log(line);
  return String(JSON.parse(line).port);
}

cpSync(join(root, 'src'), join(dir, 'src'), { recursive: true });

section("Pack a copy of this project's source, then encrypt and hash the archive");
const original = sundry(['hash', '-r', 'src'], { saveAs: 'SHA256SUMS' });
sundry(['fs', 'pack', 'src', '--reproducible', '-o', 'src.tar.gz']);
sundry(['key', 'generate', '-o', 'key.txt']);
const recipient = sundry(['key', 'public', 'key.txt']);
sundry(['fs', 'mkdir', 'public']);
sundry(['encrypt', '-r', recipient, '-o', 'public/release.age', 'src.tar.gz']);
const [digest] = sundry(['hash', 'public/release.age']).split(' ');

section('Serve it, and fetch it with the checksum verified');
const url = `http://127.0.0.1:${await serve('http', 'public')}/release.age`;
sundry(['fetch', url, '--noproxy', '127.0.0.1', '-o', 'download.age', '--checksum', `sha256:${digest}`]);

section('Decrypt and unpack it, and check every file against the original');
sundry(['decrypt', '-i', 'key.txt', '-o', 'download.tar.gz', 'download.age']);
sundry(['fs', 'unpack', 'download.tar.gz', '-C', 'restored']);
sundry(['hash', '--check', '--quiet', '../SHA256SUMS'], { folder: 'restored' });
assert.equal(
  sundry(['hash', '--tree', 'restored/src']).split(' ')[0],
  sundry(['hash', '--tree', 'src']).split(' ')[0],
);

section('Bounce a line off the echo server');
assert.equal(sundry(['connect', '127.0.0.1', await serve()], { input: 'hello, echo' }), 'hello, echo');

section('Add two days across a change of clocks');
assert.equal(
  sundry(['time', 'add', '2020-10-24T00:00', '2d', '--from-zone', 'Europe/London']),
  '2020-10-26T00:00:00+00:00',
);

section('Run a script');
const script = `Function Number Square(Number x)
Begin
  Return x * x;
End;

Program( )
Begin
  Output "12 squared is ", Square(12);
End;
`;
writeFileSync(join(dir, 'square.grs'), script);
console.log(`$ cat square.grs\n${script.trimEnd()}`);
assert.equal(sundry(['run', 'square.grs']), '12 squared is 144');

console.log(`\nAll ${original.split('\n').length} files came back unchanged, and every other check held.`);
process.exit(0);
