import { join } from 'node:path';
import { largeFileCommand, writeSmallFiles } from '../inputs.js';

const digestOf = (folder) =>
  `cd ${folder} && find . -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum`;

export default function* archive({ dir, sh, scale }) {
  const count = Math.round(50_000 * scale);
  const files = `${count.toLocaleString('en')} files`;
  const mebibytes = Math.round(256 * scale);
  writeSmallFiles(join(dir, 'tree'), count);
  sh(`mkdir large; ${largeFileCommand('large/data', mebibytes)}`);

  // A side's answer is what GNU tar unpacks from its archive.
  const packing = {
    memory: 200,
    prepare: 'rm -f packed',
    answer: `rm -rf out; mkdir out; tar xf packed -C out; ${digestOf('out')}`,
  };
  const gzipped = (folder) => ({
    ...packing,
    ours: `sundry fs pack ${folder} -z -o packed`,
    peer: `tar czf packed ${folder}`,
    target: 0.8,
  });
  yield { name: `Packing ${files} with gzip ÷ \`tar czf\``, ...gzipped('tree') };
  yield { name: `Packing one file of ${mebibytes} MiB with gzip ÷ \`tar czf\``, ...gzipped('large') };
  yield {
    name: `Packing ${files} ÷ \`tar cf\``,
    ...packing,
    ours: 'sundry fs pack tree -o packed',
    peer: 'tar cf packed tree',
  };

  const unpacking = { memory: 200, prepare: 'rm -rf out; mkdir out', answer: digestOf('out') };
  const formats = [
    ['tar.gz', 'tar czf tree.tar.gz tree', 'tar xf tree.tar.gz -C out'],
    ['tar.xz', 'tar cf - tree | xz -1 > tree.tar.xz', 'tar xf tree.tar.xz -C out'],
    ['zip', 'zip -qr tree.zip tree', 'unzip -q tree.zip -d out'],
  ];
  for (const [ending, make, peer] of formats) {
    yield {
      name: `Unpacking ${files} from ${ending} ÷ \`${peer.split(' ')[0]}\``,
      ...unpacking,
      prepare: `test -e tree.${ending} || ${make}; ${unpacking.prepare}`,
      ours: `sundry fs unpack tree.${ending} -C out`,
      peer,
    };
  }
}
