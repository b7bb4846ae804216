import { expect, test } from 'vitest';
import { attempt, outcome, output } from './support.js';

test('If takes the first branch that holds', async () => {
  const source = `For i From 1 To 3 Do
    If i = 1 Then Write("a"); ElseIf i < 3 Then Write("b"); ElseIf i = 2 Then Write("x"); Else Write("c"); EndIf;
  EndFor;`;
  expect(await output(source)).toBe('abc');
});

test.for([
  ['1 To 3', '[1, 2, 3]'],
  ['3 To 1', '[]'],
  ['5 To 1 Step -2', '[5, 3, 1]'],
  ['0 To 0.3 Step 0.1', '[0, 0.1, 0.2, 0.3]'],
  ['1 To n', '[1, 2]'],
  ['1 To 5 Step n', '[1, 3, 5]'],
  ['3 To 1 Step n', '[]'],
])('For i From %s', async ([range, counted]) => {
  const loop = `For i From ${range} Do Append(seen, i); n := 9; EndFor;`;
  expect(await output(`Number n = 2; Number[] seen; ${loop} Output seen;`)).toBe(counted);
});

test('a step that turns out to be 0 is an error', async () => {
  expect(await outcome('Number s; For i From 1 To 2 Step s Do EndFor;')).toMatch('a step of 0 never ends');
});

test('Break and Continue act on the innermost loop', async () => {
  const source = `Number n;
    While True Do
      n := n + 1;
      If n = 2 Then Continue; ElseIf n = 4 Then Break; EndIf;
      Over ["a", "b", "c", "d"] As x Do
        If x = "a" Then Continue; ElseIf x = "c" Then Break; EndIf;
        Output n, x;
      EndOver;
    EndWhile;`;
  expect(await output(source)).toBe('1b\n3b');
});

test('Over goes through the keys of a map and through bytes', async () => {
  const source = `Map Of Number m = {"b" -> 1, "a" -> 2};
    Over m As key Do Delete(m, "a"); Write(key); EndOver;
    Over ToBytes("A") As byte Do Output byte; EndOver;`;
  expect(await output(source)).toBe('ba65');
});

test('a variable of a loop body starts afresh each time', async () => {
  expect(await output('For i From 1 To 2 Do Number[] a; Append(a, i); Output a; EndFor;')).toBe('[1]\n[2]');
});

test('the first Catch that fits takes the error, by the hierarchy', async () => {
  const source = `Over [Error("a"), TimeoutError("b"), FileNotFoundError("c", "look")] As thrown Do
    Try Throw thrown;
    Catch FileNotFoundError As e Output e.name, " ", e.code, " ", e.message, " ", e.hint;
    Catch SystemError Output "system";
    Catch As e Output e.name, " ", e;
    EndTry;
  EndOver;`;
  expect(await output(source)).toBe('Error a\nsystem\nFileNotFoundError ENOENT c look');
});

test('Finally runs on every way out', async () => {
  const source = `
    Function Number Leave() Begin Try Return 1; Finally Write("r"); EndTry; End;
    For i From 1 To 3 Do
      Try If i = 1 Then Continue; EndIf; Break; Finally Write(ToText(i)); EndTry;
    EndFor;
    Output Leave();
    Try
      Try Throw "first"; Catch EofError Write("never"); Finally Write("f"); EndTry;
    Catch As e Throw "after " + e.message;
    Finally Output "g";
    EndTry;`;
  expect(await outcome(source)).toBe('12r1\nfg\nSundryError: after first');
});

test('Exit runs Finally blocks, which may wait and catch, and no Catch takes it', async () => {
  const source = `Try Exit(3); Catch Output "never";
    Finally Sleep(0.001); Try Throw "x"; Catch Output "cleaned"; EndTry; EndTry;
    Output "never";`;
  expect(await attempt(source)).toMatchObject({ status: 3, stdout: 'cleaned\n' });
});

test.for([
  ['Type F = Function(); F f; f();', 'NilClassError'],
  ['Type R = { Shape() draw }; R r; r.draw() => {0, 0};', 'NilClassError'],
  ['Socket s; Close(s);', 'NilClassError'],
  ['Stopwatch w; Output Elapsed(w);', 'NilClassError'],
  ['Stream Of Text s; Over s As x Do EndOver;', 'NilClassError'],
  ['Heap Of Point h; Push(h, {1, 1}); Push(h, {2, 2});', 'NilClassError'],
  ['Error e; Output e.message;', 'NilClassError'],
  ['Error e; Throw e;', 'NilThrownError'],
  ['Const Number A = F(); Const Number B = 1; Function Number F() Begin Return B; End;', 'NilClassError'],
])('%s uses what was never set', async ([source, name]) => {
  expect((await attempt(source)).error.cause.name).toBe(name);
});
