import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PEERS = fileURLToPath(new URL('../../node_modules/.bin', import.meta.url));

export default function* startup({ dir, sh }) {
  sh('echo hello > small.txt');
  const common = { peer: 'node -e 0', target: 1.5, quick: true, answer: 'cat' };
  yield {
    ...common,
    name: '`time now --utc` ÷ `node -e 0`',
    ours: 'sundry time now --utc',
    expect: /^\d{4}-.*\+00:00$/,
  };
  yield {
    ...common,
    name: '`hash` of a small file ÷ `node -e 0`',
    ours: 'sundry hash small.txt',
    expect: sh('sha256sum small.txt'),
  };
  yield { ...common, name: '`fs test` ÷ `node -e 0`', ours: 'sundry fs test small.txt', expect: '' };
  yield { ...common, name: '`--help` ÷ `node -e 0`', ours: 'sundry --help', target: 2.5, expect: /USAGE/ };
  yield {
    ...common,
    name: '`fetch --help` ÷ `node -e 0`',
    ours: 'sundry fetch --help',
    target: 2.5,
    expect: /USAGE/,
  };

  const tool = { ...common, target: 1.6 };
  sh('tar czf small.tgz small.txt');
  for (const line of [
    'rm -rf dist',
    'date -u +%Y',
    'sha256sum small.txt',
    'tar -tzf small.tgz',
    'find . -name small.txt',
  ])
    yield { ...tool, name: `\`${line}\` ÷ \`node -e 0\``, ours: `sundry ${line}`, expect: sh(line) };
  yield {
    ...tool,
    name: '`rimraf dist` ÷ `rimraf`',
    ours: 'sundry rimraf dist',
    peer: `${PEERS}/rimraf dist`,
    target: 1,
  };
  writeFileSync(join(dir, 'clean.mjs'), 'await $`rm -rf dist`;');
  const rivals = { shx: `${PEERS}/shx rm -rf dist`, zx: `${PEERS}/zx clean.mjs`, rm: 'rm -rf dist' };
  for (const [name, peer] of Object.entries(rivals))
    yield {
      ...tool,
      name: `\`rm -rf dist\` ÷ \`${name}\``,
      ours: 'sundry rm -rf dist',
      peer,
      target: undefined,
    };
}
