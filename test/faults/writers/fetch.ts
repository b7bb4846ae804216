export default [
  { line: 'fetch $URL -o out/old', toStdout: 'fetch $URL', feed: 'tar', resumable: true, writeStatus: 23 },
  { line: 'fetch $URL --extract out', feed: 'tar', writeStatus: 23 },
  { line: 'fetch -I $URL -D out/old -o /dev/null', feed: 'tar', quick: true, writeStatus: 23 },
  { line: 'fetch -I $URL -c out/old -o /dev/null', feed: 'tar', quick: true, writeStatus: 23 },
];
