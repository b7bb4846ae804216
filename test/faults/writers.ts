/**
 * Every command that writes files. Each runs in a folder where `out/old` holds earlier data, and:
 *
 * - `$BIG` is a file that takes long to read, and `$TREE` a folder on another file system that holds one;
 * - `$URL` serves the `feed`, which is also stdin. To catch a command at work, only half of it is sent;
 * - `$KEY` is a key file and `$RECIPIENT` its public half.
 *
 * `toStdout` is the same job with its data on stdout. `quick` commands write too little to be caught at it,
 * so they get a failing write only. `resumable` ones may leave a part file.
 */
export const writers = [
  { line: 'encrypt -r $RECIPIENT $BIG -o out/old', toStdout: 'encrypt -r $RECIPIENT $BIG' },
  { line: 'encrypt -a -r $RECIPIENT $BIG -o out/new', toStdout: 'encrypt -a -r $RECIPIENT $BIG' },
  { line: 'encrypt --format openssl --passphrase-env RECIPIENT $BIG -o out/old' },
  { line: 'decrypt -i $KEY -o out/old', toStdout: 'decrypt -i $KEY', feed: 'age' },
  { line: 'key generate -o out/new', quick: true },
  { line: 'fs cp $BIG out/old', toStdout: 'fs cp $BIG -' },
  { line: 'fs cp - out/old', feed: 'tar' },
  { line: 'fs cp -r $TREE out/new' },
  { line: 'fs cp -r $TREE/. out' },
  { line: 'fs mv $TREE/old out/old' },
  { line: 'fs mv $TREE out/new' },
  { line: 'fs pack -C $TREE old -o out/old', toStdout: 'fs pack -C $TREE old' },
  { line: 'fs pack -z -C $TREE old -o out/new', toStdout: 'fs pack -z -C $TREE old' },
  { line: 'fs unpack - -C out', feed: 'tar' },
  { line: 'fetch $URL -o out/old', toStdout: 'fetch $URL', feed: 'tar', resumable: true, writeStatus: 23 },
  { line: 'fetch $URL --extract out', feed: 'tar', writeStatus: 23 },
  { line: 'fetch -I $URL -D out/old -o /dev/null', feed: 'tar', quick: true, writeStatus: 23 },
  { line: 'fetch -I $URL -c out/old -o /dev/null', feed: 'tar', quick: true, writeStatus: 23 },
  {
    line: `run -e 'Copy(Env("BIG"), "out/old");'`,
    toStdout: `run -e 'While True Do Write(RandomBytes(100000)); Sleep(0); EndWhile;'`,
  },
  { line: `run -e 'Text file = JoinPath(TempDir(), "x"); Copy(Env("BIG"), file); Move(file, "out/new");'` },
  { line: `run -e 'WriteFile("out/old", "new data");'`, quick: true },
  { line: `run -o out/new.svg -e 'Circle(5);'`, quick: true },
];
