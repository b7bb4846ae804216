import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { largeFileCommand, writeSmallFiles } from '../inputs.js';

const MEMORY_DISK = '/dev/shm';
const MODULES = fileURLToPath(new URL('../../node_modules/', import.meta.url));

const digestOf = (folder) =>
  `cd ${folder} && find . -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum`;

/** A side's answer is what another tool unpacks from its archive. */
const packing = (opener = 'tar xf packed -C out') => ({
  memory: 200,
  prepare: 'rm -f packed packed.zip',
  answer: `rm -rf out; mkdir out; ${opener}; ${digestOf('out')}`,
});

function* madeUpFiles({ dir, sh, scale }) {
  const count = Math.round(50_000 * scale);
  const files = `${count.toLocaleString('en')} files`;
  const mebibytes = Math.round(256 * scale);
  writeSmallFiles(join(dir, 'tree'), count);
  sh(`mkdir large; ${largeFileCommand('large/data', mebibytes)}`);

  const gzipped = (folder) => ({
    ...packing(),
    ours: `sundry fs pack ${folder} -z -o packed`,
    peer: `tar czf packed ${folder}`,
    target: 0.8,
  });
  yield { name: `Packing ${files} with gzip ÷ \`tar czf\``, ...gzipped('tree') };
  yield { name: `Packing one file of ${mebibytes} MiB with gzip ÷ \`tar czf\``, ...gzipped('large') };
  yield {
    name: `Packing ${files} ÷ \`tar cf\``,
    ...packing(),
    ours: 'sundry fs pack tree -o packed',
    peer: 'tar cf packed tree',
  };
}

/** How each input is made, when a job first needs it. */
const INPUTS = {
  tar: 'tar cf a.tar node_modules',
  'tar.gz': 'pigz -k a.tar',
  'tar.xz': 'xz -T2 -k a.tar',
  'tar.zst': 'zstd -q a.tar',
  'tar.bz2': 'bzip2 -k a.tar',
  zip: 'zip -qry a.zip node_modules',
};

function* moduleJobs() {
  const need = (ending) => `test -e a.${ending} || ${INPUTS[ending]}`;
  for (const [ending, peer, target] of [
    ['tar', 'tar', 1.5],
    ['tar.gz', 'bsdtar', 0.85],
    ['zip', 'bsdtar', 0.85],
    ['tar.xz', 'tar', 1.2],
    ['tar.zst', 'tar', 2],
    ['tar.bz2', 'tar'],
  ])
    yield {
      name: `Unpacking \`node_modules\` from ${ending} ÷ \`${peer} xf\``,
      memory: 200,
      prepare: `${need('tar')}; ${need(ending)}; rm -rf out; mkdir out`,
      answer: digestOf('out'),
      ours: `sundry fs unpack a.${ending} -C out`,
      peer: `${peer} xf a.${ending} -C out`,
      target,
    };

  for (const [format, title, peer, target] of [
    ['zip', '`zip -r`', 'zip -qry packed.zip node_modules; mv packed.zip packed', 0.45],
    ['tar.zst', 'our own tar.gz', 'sundry fs pack node_modules -z -o packed', 0.5],
    ['tar.zst', '`tar \\| zstd -T0`', 'tar c node_modules | zstd -T0 > packed'],
    ['tar.gz', '`tar \\| pigz`', 'tar c node_modules | pigz > packed'],
  ])
    yield {
      name: `Packing \`node_modules\` as ${format} ÷ ${title}`,
      ...packing(format === 'zip' ? 'unzip -q packed -d out' : undefined),
      ours: `sundry fs pack node_modules --format ${format} -o packed`,
      peer,
      target,
    };

  for (const [format, ending, tool] of [
    ['gzip', 'tar.gz', 'pigz'],
    ['zstd', 'tar.zst', 'zstd -T0'],
  ]) {
    const job = { memory: 200, prepare: `${need('tar')}; ${need(ending)}; rm -f packed` };
    yield {
      name: `Compressing its tar with ${format} ÷ \`${tool}\``,
      ...job,
      answer: `${tool} -d < packed | sha256sum`,
      ours: `sundry fs compress --format ${format} a.tar -o packed`,
      peer: `${tool} < a.tar > packed`,
    };
    yield {
      name: `Decompressing its ${ending} ÷ \`${tool.split(' ')[0]} -d\``,
      ...job,
      answer: 'sha256sum packed',
      ours: `sundry fs decompress a.${ending} -o packed`,
      peer: `${tool} -d < a.${ending} > packed`,
    };
  }
}

/** This project's own `node_modules`, in memory where the system has such a disk. */
function* realFiles({ dir, sh }) {
  const folder = mkdtempSync(join(existsSync(MEMORY_DISK) ? MEMORY_DISK : dir, 'sundry-bench-'));
  const inFolder = (command) => `cd ${folder}; ${command}`;
  try {
    sh(`cp -a '${MODULES}.' ${folder}/node_modules`);
    for (const job of moduleJobs()) {
      const commands = ['prepare', 'answer', 'ours', 'peer'].map((key) => [key, inFolder(job[key])]);
      yield { ...job, ...Object.fromEntries(commands) };
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default function* archive(context) {
  yield* realFiles(context);
  yield* madeUpFiles(context);
}
