export default [
  {
    line: `run -e 'Copy(Env("BIG"), "out/old");'`,
    toStdout: `run -e 'While True Do Write(RandomBytes(100000)); Sleep(0); EndWhile;'`,
  },
  { line: `run -e 'Text file = JoinPath(TempDir(), "x"); Copy(Env("BIG"), file); Move(file, "out/new");'` },
  { line: `run -e 'SaveOutput(Spawn(["cat", Env("BIG")]), "out/old");'` },
  { line: `run -e 'WriteFile("out/old", "new data");'`, quick: true },
  { line: 'run --format out/old', quick: true },
  { line: `run -o out/new.svg -e 'Circle(5);'`, quick: true },
];
