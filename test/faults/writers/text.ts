export default [
  { line: 'sed -i s/earlier/later/ out/old', quick: true, writeStatus: 4 },
  // The file grows as it is edited, so that the command can be caught at it.
  { line: 'sed -i "r $BIG" out/old', writeStatus: 4 },
  { line: 'sort -o out/old out/old', quick: true, writeStatus: 2 },
  { line: 'uniq $KEY out/old', quick: true },
];
