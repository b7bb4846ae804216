export default [
  { line: 'fs pack -C $TREE old -o out/old', toStdout: 'fs pack -C $TREE old' },
  { line: 'fs pack -z -C $TREE old -o out/new', toStdout: 'fs pack -z -C $TREE old' },
  { line: 'fs pack --format zip -C $TREE old -o out/old' },
  { line: 'fs compress --format zstd $BIG -o out/old', toStdout: 'fs compress --format zstd $BIG' },
  { line: 'fs decompress -o out/old < <(gzip -1)', feed: 'tar' },
  { line: 'fs unpack - -C out', feed: 'tar' },
];
