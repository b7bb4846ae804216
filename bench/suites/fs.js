import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { largeFileCommand, writeSmallFiles } from '../inputs.js';

const shx = `node ${fileURLToPath(import.meta.resolve('shx/lib/cli.js'))}`;

export default function* fs({ dir, sh, scale }) {
  const count = Math.round(50_000 * scale);
  const files = `${count.toLocaleString('en')} files`;
  writeSmallFiles(join(dir, 'tree'), count);

  yield {
    name: `\`fs find\`, ${files} ÷ \`fd\``,
    ours: 'sundry fs find tree',
    peer: 'fdfind --no-ignore . tree',
    answer: 'sed "s,/$,," | sort | sha256sum',
    target: 2.2,
    memory: 200,
    quick: true,
  };

  // Each run starts with no dirty pages from the one before.
  const copying = {
    ours: 'sundry fs cp -r tree copy',
    prepare: 'rm -rf copy && sync',
    answer: 'diff -r tree copy && find copy -printf "%y %m %p\\n" | sort | sha256sum',
    target: 1,
    memory: 200,
  };
  yield { ...copying, name: `\`fs cp -r\`, ${files} ÷ \`cp -r\``, peer: 'cp -r tree copy' };
  yield { ...copying, name: `\`fs cp -r\`, ${files} ÷ \`shx cp -r\``, peer: `${shx} cp -r tree copy` };

  const removing = {
    ours: 'sundry fs rm -r copy',
    prepare: 'rm -rf copy && cp -r tree copy && sync',
    answer: 'ls',
    expect: 'tree',
    memory: 200,
  };
  yield { ...removing, name: `\`fs rm -r\`, ${files} ÷ \`rm -r\``, peer: 'rm -r copy', target: 1.3 };
  yield { ...removing, name: `\`fs rm -r\`, ${files} ÷ \`shx rm -r\``, peer: `${shx} rm -r copy`, target: 1 };

  sh(largeFileCommand('large', 1024 * scale));
  yield {
    name: `\`fs cp\`, ${Math.round(1024 * scale)} MiB ÷ \`cp\``,
    ours: 'sundry fs cp large copy',
    peer: 'cp large copy',
    prepare: 'rm -rf copy && sync',
    answer: 'cmp large copy && echo same',
    target: 1.15,
    memory: 200,
  };
}
