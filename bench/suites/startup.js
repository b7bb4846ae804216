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
}
