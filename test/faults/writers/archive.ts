export default [
  { line: 'fs pack -C $TREE old -o out/old', toStdout: 'fs pack -C $TREE old' },
  { line: 'fs pack -z -C $TREE old -o out/new', toStdout: 'fs pack -z -C $TREE old' },
  { line: 'fs unpack - -C out', feed: 'tar' },
];
