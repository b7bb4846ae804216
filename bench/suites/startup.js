import { fileURLToPath } from 'node:url';

const RIMRAF = fileURLToPath(new URL('../../node_modules/.bin/rimraf', import.meta.url));

export default function* startup({ sh }) {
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
    peer: `${RIMRAF} dist`,
    target: 1,
  };
}
