import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { largeFileCommand } from '../inputs.js';

const peer = (name) => fileURLToPath(new URL(`../../node_modules/.bin/${name}`, import.meta.url));

export default function* programs({ dir, sh, scale }) {
  const mebibytes = Math.round(1024 * scale);
  const scripts = {
    ...Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [name, `echo ${name}`])),
    loud: `yes ${'x'.repeat(63)} | head -c ${mebibytes}M`,
  };
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ scripts }));
  yield {
    name: '`task`, four trivial scripts ÷ `run-s`',
    ours: 'sundry task -q a b c d',
    peer: `${peer('run-s')} -s a b c d`,
    target: 0.15,
  };
  yield {
    name: '`exec` ÷ `cross-env`',
    ours: 'sundry exec A=1 printenv A',
    peer: `${peer('cross-env')} A=1 printenv A`,
    target: 0.9,
    quick: true,
  };
  yield {
    name: `\`task --label\`, ${mebibytes} MiB of lines ÷ \`sed\``,
    ours: 'sundry task -qlp loud',
    peer: `${scripts.loud} | sed 's/^/[loud] /'; true`,
    answer: 'wc -c',
    memory: 150,
    discard: true,
  };

  sh(largeFileCommand('large', mebibytes / 4));
  yield {
    name: `\`fs cat --encode base64\`, ${mebibytes / 4} MiB ÷ \`base64\``,
    ours: 'sundry fs cat --encode base64 --wrap 76 large',
    peer: 'base64 large',
    memory: 150,
    discard: true,
  };
  sh(`seq -f 'line %.0f of a text that is about as wide as code is' ${Math.round(2e6 * scale)} > lines`);
  yield {
    name: `\`fs replace\`, ${(2e6 * scale).toLocaleString('en')} lines ÷ \`sed -i\``,
    prepare: 'cp lines edited',
    ours: `sundry fs replace '([0-9])7 of' '<$1>' edited`,
    peer: `sed -i -E 's/([0-9])7 of/<\\1>/g' edited`,
    answer: 'sha256sum edited',
    memory: 150,
  };
}
