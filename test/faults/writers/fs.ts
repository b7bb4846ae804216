export default [
  { line: 'fs cp $BIG out/old', toStdout: 'fs cp $BIG -' },
  { line: 'fs cp - out/old', feed: 'tar' },
  { line: 'fs cp -r $TREE out/new' },
  { line: 'fs cp -r $TREE/. out' },
  { line: 'fs mv $TREE/old out/old' },
  { line: 'fs mv $TREE out/new' },
  { line: 'shx sed -i s/earlier/later/ out/old', quick: true },
];
