// A release's round trip with the built CLI, in a temporary folder and on loopback. Any mismatch fails it.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { root } from './build/sources.js';
import { freePort } from './free-port.js';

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

function showFile(name, text) {
  writeFileSync(join(dir, name), text);
  console.log(`$ cat ${name}\n${text.trimEnd()}`);
}

/** Starts the echo server on a free port, and returns the port. */
async function serveEcho() {
  const args = ['serve', '--port', '0', '--json'];
  show(args, { after: ' &' });
  const server = spawn(process.execPath, [bin, ...args], { cwd: dir, stdio: ['ignore', 'pipe', 'ignore'] });
  servers.push(server);
  const [line] = await once(createInterface(server.stdout), 'line', { signal: AbortSignal.timeout(60_000) });
  console.log(line);
  return String(JSON.parse(line).port);
}

// What installing Sundry in a project leaves there for its scripts.
const programs = join(dir, 'node_modules/.bin');
mkdirSync(programs, { recursive: true });
writeFileSync(join(programs, 'sundry'), `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n`, {
  mode: 0o755,
});
writeFileSync(join(programs, 'sundry.cmd'), `@"${process.execPath}" "${bin}" %*\r\n`);
// A proxy could not reach this machine's loopback.
process.env.no_proxy = '127.0.0.1';

cpSync(join(root, 'src'), join(dir, 'src'), { recursive: true });

section("Pack a copy of this project's source, then encrypt and hash the archive");
const original = sundry(['hash', '-r', 'src'], { saveAs: 'SHA256SUMS' });
sundry(['fs', 'pack', 'src', '--reproducible', '-o', 'src.tar.gz']);
sundry(['key', 'generate', '-o', 'key.txt']);
const recipient = sundry(['key', 'public', 'key.txt']);
sundry(['fs', 'mkdir', 'public']);
sundry(['encrypt', '-r', recipient, '-o', 'public/release.age', 'src.tar.gz']);
const [digest] = sundry(['hash', 'public/release.age']).split(' ');

section('Sign it');
sundry(['key', 'generate', '--type', 'ed25519', '-o', 'signing.key']);
sundry(['key', 'public', 'signing.key', '-o', 'signing.pub']);
sundry(['sign', 'public/release.age', '-i', 'signing.key', '-o', 'public/release.age.sig']);

section('Serve it for as long as it takes to fetch it, with its checksum and signature verified');
const port = await freePort();
const url = `http://127.0.0.1:${port}/release.age`;
const scripts = {
  start: `sundry serve http public --port ${port}`,
  download: `sundry fetch ${url} -o download.age --checksum sha256:${digest} --signer signing.pub`,
};
showFile('package.json', `${JSON.stringify({ scripts }, null, 2)}\n`);
sundry(['task', '--with', 'start', '--wait', url, 'download']);

section('Decrypt and unpack it, and check every file against the original');
sundry(['decrypt', '-i', 'key.txt', '-o', 'download.tar.gz', 'download.age']);
sundry(['fs', 'unpack', 'download.tar.gz', '-C', 'restored']);
sundry(['hash', '--check', '--quiet', '../SHA256SUMS'], { folder: 'restored' });
assert.equal(
  sundry(['hash', '--tree', 'restored/src']).split(' ')[0],
  sundry(['hash', '--tree', 'src']).split(' ')[0],
);

section('Bounce a line off the echo server');
assert.equal(sundry(['connect', '127.0.0.1', await serveEcho()], { input: 'hello, echo' }), 'hello, echo');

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
showFile('square.grs', script);
assert.equal(sundry(['run', 'square.grs']), '12 squared is 144');

console.log(`\nAll ${original.split('\n').length} files came back unchanged, and every other check held.`);
process.exit(0);
