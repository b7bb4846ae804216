import { expect, test } from 'vitest';
import { outcome, output } from './support.js';

const PRELUDE = `
  Type Box = { Number[] items };
  Function Number Grow(Ref Number[] list) Begin Append(list, 9); Return 0; End;
  Function Number[] Same(Number[] list) Begin Return list; End;
  Number[] a = [1];`;

test.for([
  ['a declaration', 'Number[] b = a; b[0] := 2;'],
  ['an assignment', 'Number[] b; b := a; b[0] := 2;'],
  ['a record literal', 'Box b = {a}; b.items[0] := 2;'],
  ['an array literal', 'Number[][] b = [a]; b[0][0] := 2;'],
  ['a map literal', 'Map Of Number[] b = {"k" -> a}; b["k"][0] := 2;'],
  ['a parameter', 'Function F(Number[] b) Begin b[0] := 2; End; F(a);'],
  ['a parameter that is passed on as a Ref', 'Function F(Number[] b) Begin Grow(b); End; F(a);'],
  ['a result', 'Number[] b = Same(a); b[0] := 2;'],
  ['Append', 'Number[][] b; Append(b, a); b[0][0] := 2;'],
  ['Repeat', 'Number[][] b = Repeat(a, 2); b[0][0] := 2; a := b[1];'],
  ["Get's fallback", 'Map Of Number[] m; Number[] b = Get(m, "k", a); b[0] := 2;'],
  ['a join', 'Number[][] b = [a]; Number[][] c = b + b; c[0][0] := 2; a := b[0];'],
  ['Reverse', 'Box[] b = [{a}]; Box[] c = Reverse(b); c[0].items[0] := 2; a := b[0].items;'],
  ['a copied map', 'Map Of Box m = {"k" -> {a}}; Map Of Box n = m; n["k"].items[0] := 2; a := m["k"].items;'],
  ['a copied heap', 'Heap Of Number h; Push(h, 1); Heap Of Number g = h; Push(g, 2); a := Items(h);'],
  ['a Const', 'Const Number[] C = [1]; Number[] b = C; b[0] := 2; a := C;'],
  [
    'a default',
    'Function Number[] F(Number[] b = [0]) Begin b[0] := b[0] + 1; Return b; End; F(); a := F();',
  ],
  [
    'a built-in in a variable',
    'Type L = Number[](Number[][] l); L f = Last; Number[][] b = [a]; Number[] c = f(b); c[0] := 2; a := b[0];',
  ],
])('%s shares nothing', async ([, statements]) => {
  expect(await output(`${PRELUDE} ${statements} Output a;`)).toBe('[1]');
});

test.for([
  ['a loop', 'Over a As x Do Grow(a); Output x; EndOver;', '1'],
  ["a loop's item", 'Box[] b = [{a}]; Over b As x Do b[0].items[0] := 2; Output x.items; EndOver;', '[1]'],
  ['an operand', 'Output a + [Grow(a)];', '[1, 0]'],
  ['an earlier argument', 'Function F(Number[] x, Number y) Begin Output x; End; F(a, Grow(a));', '[1]'],
  [
    'an argument beside a Ref',
    'Function F(Ref Number[] x, Number[] y) Begin Grow(x); Output y; End; F(a, a);',
    '[1]',
  ],
  [
    'a loop over a Ref with a twin',
    'Function F(Ref Number[] x, Ref Number[] y) Begin Over x As i Do Grow(y); Output i; EndOver; End; F(a, a);',
    '1',
  ],
  [
    'a result before Finally',
    'Function Number[] F() Number[] x = [1]; Begin Try Return x; Finally Grow(x); EndTry; End; Output F();',
    '[1]',
  ],
  [
    'a record that is put inside itself',
    'Type Node = { Node[] kids }; Node n; Append(n.kids, n); Append(n.kids, n); Output ToJson(n);',
    '{"kids":[{"kids":[]},{"kids":[{"kids":[]}]}]}',
  ],
])('%s keeps its value while the variable changes', async ([, statements, printed]) => {
  expect(await output(`${PRELUDE} ${statements}`)).toBe(printed);
});

test('Ref shares a variable, a field, an item or the value of a key', async () => {
  const source = `
    Function Swap(Ref Number a, Ref Number b) Number kept = a; Begin a := b; b := kept; End;
    Function PassOn(Ref Number a, Ref Number b) Begin Swap(a, b); End;
    Number n = 1; Point p = {2, 0}; Number[] list = [3]; Map Of Number map = {"k" -> 4};
    Swap(n, p.x); PassOn(list[0], map["k"]); Swap(n, n);
    Output n, p.x, list[0], map["k"];`;
  expect(await output(source)).toBe('2143');
});

test('a change through a Ref is seen at once, and outlasts a failure', async () => {
  const source = `Function F(Ref Number a, Ref Number b) Begin a := 5; Output b; Throw "x"; End;
    Number n; Try F(n, n); Catch Output n; EndTry;`;
  expect(await output(source)).toBe('5\n5');
});

test.for([
  ['Output t[0], t[1], t[1] = True, [t[0]];', 'FalseTrueTrue[False]'],
  ['Output t[2];', 'IllegalArgumentError: there is no item at index 2'],
  ['t[0.5] := True;', 'IllegalArgumentError: the index 0.5 is not a whole number'],
  ['Output t;', '[False, True]'],
  ['Append(t, True); Output t[2];', 'True'],
  ['Function Show(Ref Logical flag) Begin Output ToJson(flag); End; Show(t[1]);', 'true'],
  ['Over t As flag Do Write(ToJson(flag)); EndOver;', 'falsetrue'],
])('a table of flags acts as any array, whether or not it is kept as bytes: %s', async ([use, expected]) => {
  expect(await outcome(`Logical[] t = Repeat(False, 2); t[1] := True; ${use}`)).toBe(expected);
});
