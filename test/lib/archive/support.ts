import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { crc32, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { listArchive, pack, unpack } from '../../../src/lib/archive/index.js';
import { decodeName, nativePath } from '../../../src/lib/io/index.js';
import { noise } from '../../support/http.js';

export { isRoot } from '../../support/fs.js';
export { noise };

export const sh = (script, cwd) =>
  execFileSync('bash', ['-o', 'pipefail', '-ec', script], {
    cwd,
    stdio: 'pipe',
    maxBuffer: 2 ** 28,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });

/** All that an archive should keep of a tree, by path. `first` is the first name of the same file. */
export function snapshot(root, fields = ['content', 'mode', 'time', 'first']) {
  const tree = {};
  const firstNames = new Map();
  const visit = (folder) => {
    const names = fs.readdirSync(nativePath(`${root}/${folder}`), 'buffer').sort(Buffer.compare);
    for (const path of names.map((name) => folder + decodeName(name))) {
      const full = nativePath(`${root}/${path}`);
      const stats = fs.lstatSync(full);
      if (!firstNames.has(stats.ino)) firstNames.set(stats.ino, path);
      let content = stats.isDirectory() ? 'folder' : 'special';
      if (stats.isSymbolicLink()) content = `-> ${decodeName(fs.readlinkSync(full, 'buffer'))}`;
      if (stats.isFile()) {
        const bytes = fs.readFileSync(full);
        content = bytes.length < 40 ? `${bytes}` : createHash('sha256').update(bytes).digest('hex');
      }
      const all = {
        content,
        mode: (stats.mode & 0o7777).toString(8),
        time: Math.floor(stats.mtimeMs / 1000),
        first: firstNames.get(stats.ino),
      };
      tree[path] =
        fields.length === 1 ? all[fields[0]] : Object.fromEntries(fields.map((field) => [field, all[field]]));
      if (stats.isDirectory()) visit(`${path}/`);
    }
  };
  visit('');
  return tree;
}

export const contents = (root) => snapshot(root, ['content']);

const name = fc.oneof(
  fc.stringMatching(/^[a-c]{1,2}$/),
  fc.constantFrom(
    '.dot',
    'a.txt',
    'with space',
    '-dash',
    'new\nline',
    'back\\slash',
    'é',
    '日本語',
    '😀',
    '*',
    'x\udcf6lx',
    'k=v',
  ),
  fc
    .tuple(fc.constantFrom('', 'é', '\udcff', '\n'), fc.integer({ min: 40, max: 160 }))
    .map(([start, length]) => start + 'n'.repeat(length)),
  fc.integer({ min: 92, max: 101 }).map((length) => 'e'.repeat(length)),
);

/** Steps for {@link buildTree}. Each picks its folder, and a hard link its file, among the earlier ones. */
export const randomTree = fc.array(
  fc.record({
    name,
    kind: fc.constantFrom('file', 'file', 'folder', 'folder', 'symlink', 'hardlink'),
    pick: fc.nat(1000),
    size: fc.oneof(fc.constantFrom(0, 1, 511, 512, 513, 1024), fc.nat(70_000)),
    mode: fc.constantFrom(0o644, 0o600, 0o755, 0o444, 0o666, 0o775, 0o500),
    time: fc.integer({ min: 400_000_000, max: 1_700_000_000 }),
    target: fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/')),
  }),
  { minLength: 1, maxLength: 40, size: 'max' },
);

export function buildTree(root, steps) {
  fs.mkdirSync(root, { recursive: true });
  const [folders, files, made] = [[root], [], new Map()];
  for (const step of steps) {
    const path = `${folders[step.pick % folders.length]}/${step.name}`;
    if (made.has(path)) continue;
    made.set(path, step);
    const native = nativePath(path);
    if (step.kind === 'folder') {
      fs.mkdirSync(native);
      folders.push(path);
    } else if (step.kind === 'symlink') {
      fs.symlinkSync(nativePath(step.target), native);
    } else if (step.kind === 'hardlink' && files.length > 0) {
      fs.linkSync(files[step.size % files.length], native);
    } else {
      fs.writeFileSync(
        native,
        step.size % 2 ? noise(step.size, path.length) : 'text '.repeat(step.size).slice(0, step.size),
      );
      files.push(native);
    }
  }
  for (const [path, { kind, mode, time }] of made) {
    if (kind !== 'symlink') fs.chmodSync(nativePath(path), kind === 'folder' ? mode | 0o500 : mode);
    fs.lutimesSync(nativePath(path), time, time);
  }
}

const padded = (bytes) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 511)]);

export function fixChecksum(block) {
  block.fill(' ', 148, 156);
  block.write(
    `${block
      .reduce((sum, byte) => sum + byte, 0)
      .toString(8)
      .padStart(6, '0')}\0`,
    148,
  );
}

export function paxRecord(keyword, value) {
  const rest = ` ${keyword}=${value}\n`;
  let length = Buffer.byteLength(rest);
  while (length !== Buffer.byteLength(length + rest)) length++;
  return length + rest;
}

/** One entry's blocks, exactly as asked: no tool would write most of these. */
export function tarEntry({
  path,
  flag = '0',
  data = '',
  link = '',
  mode = flag === '5' ? 0o755 : 0o644,
  uid = 0,
  size = Buffer.byteLength(data),
  pax = {},
}) {
  const records = Object.entries({
    ...(path.length > 90 && { path }),
    ...(link.length > 90 && { linkpath: link }),
    ...pax,
  });
  const block = Buffer.alloc(512);
  block.write(path, 0, 100);
  for (const [at, width, value] of [
    [100, 7, mode],
    [108, 7, uid],
    [116, 7, uid],
    [124, 11, size],
    [136, 11, 1e9],
  ])
    block.write(value.toString(8).padStart(width, '0'), at);
  block.write(flag, 156);
  block.write(link, 157, 100);
  block.write('ustar\x0000', 257);
  fixChecksum(block);
  const extended =
    records.length > 0
      ? [tarEntry({ path: 'pax', flag: 'x', data: records.map((record) => paxRecord(...record)).join('') })]
      : [];
  return Buffer.concat([...extended, block, padded(Buffer.from(data))]);
}

export const tarOf = (...entries) => Buffer.concat([...entries.map(tarEntry), Buffer.alloc(1024)]);
export const file = (path, data = 'new') => ({ path, data });
export const folder = (path) => ({ path, flag: '5' });
export const symlink = (path, link) => ({ path, flag: '2', link });
export const hardlink = (path, link) => ({ path, flag: '1', link });

export function littleEndian(...fields) {
  return Buffer.concat(
    fields.map(([width, value]) => {
      const bytes = Buffer.alloc(width);
      bytes.writeUIntLE(value, 0, width);
      return bytes;
    }),
  );
}

/** Takes what {@link tarOf} takes, and a zip's own fields, to state what they should not. */
export function zipOf(...entries) {
  const [locals, directory] = [[], []];
  for (const {
    path,
    flag,
    link,
    data = link ?? '',
    host = 3,
    method = 8,
    size = Buffer.byteLength(data),
    crc = crc32(data),
    flags = 0,
    attributes = 0,
    extra = Buffer.alloc(0),
  } of entries) {
    const name = Buffer.from(flag === '5' ? `${path}/` : path);
    const body = method === 8 ? deflateRawSync(data) : Buffer.from(data);
    const mode = { 2: 0o120777, 5: 0o40755 }[flag] ?? 0o100644;
    const shared = littleEndian(
      [2, 20],
      [2, flags],
      [2, method],
      [2, 0],
      [2, 33],
      [4, crc],
      [4, body.length],
      [4, size],
      [2, name.length],
      [2, extra.length],
    );
    const place = littleEndian(
      [6, 0],
      [2, attributes],
      [2, host === 3 ? mode : 0],
      [4, Buffer.concat(locals).length],
    );
    directory.push(Buffer.from('PK\x01\x02'), Buffer.of(20, host), shared, place, name, extra);
    locals.push(Buffer.from('PK\x03\x04'), shared, name, extra, body);
  }
  const [front, back] = [Buffer.concat(locals), Buffer.concat(directory)];
  const end = littleEndian(
    [4, 0],
    [2, entries.length],
    [2, entries.length],
    [4, back.length],
    [4, front.length],
    [2, 0],
  );
  return Buffer.concat([front, back, Buffer.from('PK\x05\x06'), end]);
}

export async function list(archive, options) {
  const entries = [];
  for await (const entry of listArchive(Buffer.isBuffer(archive) ? [archive] : archive, options))
    entries.push(entry);
  return entries;
}

export const listPaths = async (archive) => (await list(archive)).map(({ path }) => path);

export async function packToBytes(paths, options) {
  const chunks = [];
  await pack(paths, { write: async (chunk) => void chunks.push(Buffer.from(chunk)) }, options);
  return Buffer.concat(chunks);
}

/** Unpacks what it can, and returns the messages of the refusals. */
export async function refusalsOf(bytes, directory, options) {
  const messages = [];
  await unpack([bytes], directory, { ...options, onRefused: ({ message }) => messages.push(message) });
  return messages;
}

/** What a program makes of some input. */
export const through = (line, input) =>
  execFileSync('sh', ['-c', line], { input, stdio: 'pipe', maxBuffer: 2 ** 28 });

/** Gives bytes in chunks of these sizes in turn, from one buffer that is reused. */
export function* inChunks(whole, sizes) {
  const buffer = Buffer.alloc(Math.max(...sizes));
  for (let at = 0, turn = 0; at < whole.length; turn++) {
    const count = whole.copy(buffer.fill(0xee), 0, at, at + sizes[turn % sizes.length]);
    at += count;
    yield buffer.subarray(0, count);
  }
}
