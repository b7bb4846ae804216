/* The manual's rules by example, with results that owe nothing to the interpreter beside this file. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileScript } from '../../../../src/lib/script/index.js';
import { outcome, output } from '../support.js';

const PRELUDE = `Type R = { Number[] l };
  Function Number Slow(Number n) Begin Sleep(n / 1000); Return n; End;
  Function Number Renew(Ref Number[] a) Begin a := a + [2]; Return 0; End;
  Function Number Spoil(Ref Number[] a) Begin a[0] := 99; Return 0; End;
  Number[] x = [1]; R r = {[1]};`;

test.for([
  ['Append(x, Renew(x)); Output x;', '[1, 2, 0]'],
  ['x[Renew(x)] := 5; Output x;', '[5, 2]'],
  ['x[0] := Renew(x); Output x;', '[0, 2]'],
  ['Function Set(Ref Number a, Number b) Begin a := 7; End; Set(x[0], Renew(x)); Output x;', '[7, 2]'],
  ['Over [1, 2, 3] As n Parallel 3 Do Append(x, Slow(n)); x := Sort(x); EndOver; Output x;', '[1, 1, 2, 3]'],
  [
    `Function Later(Ref Number a) Begin Sleep(0.001); a := 7; End;
     Over [1, 2] As n Parallel 2 Do If n = 1 Then Later(r.l[0]); Else r := {[3, 4]}; EndIf; EndOver; Output r.l;`,
    '[7, 4]',
  ],
  [
    `Function F(Ref R whole, Ref Number[] part) Begin whole := {[5]}; Append(part, 6); End;
     Function G(Ref R a, Ref R b) Begin F(a, b.l); End; G(r, r); Output r.l;`,
    '[5, 6]',
  ],
  [
    `Function F(Ref R whole, Ref Number part) Begin whole := {[]}; part := 6; End;
     Function G(Ref R a, Ref R b) Begin F(a, b.l[0]); End; G(r, r);`,
    'IllegalArgumentError: there is no item at index 0',
  ],
])('a place is found when it is used: %s', async ([statements, expected]) => {
  expect(await outcome(`${PRELUDE} ${statements}`)).toBe(expected);
});

test.for([
  ['Output x[Spoil(x)];', '1'],
  ['Output x = [1 + Spoil(x)];', 'True'],
  ['Output [1] + x + [Spoil(x)];', '[1, 1, 0]'],
  ['Function F(Number[] a, Number b) Begin Output a; End; F(b -> Spoil(x), a -> x);', '[1]'],
  ['Shape S(Number[] a) Begin Output a; End; S(x) => {Spoil(x), 0};', '[1]'],
  [
    `Function Inner(Number[] v, Ref Number[] l) Begin Spoil(l); Output v; End;
     Function F(Ref R r, Ref Number[] l) Begin Inner(r.l, l); End;
     Function G(Ref R a, Ref R b) Begin F(a, b.l); End; G(r, r);`,
    '[1]',
  ],
  ['Over [1, 2] As n Parallel 2 Do If n = 1 Then Output x[0] + Slow(1); Else Spoil(x); EndIf; EndOver;', '2'],
])('an operand keeps its value: %s', async ([statements, expected]) => {
  expect(await output(`${PRELUDE} ${statements}`)).toBe(expected);
});

test.for([
  ['x[0] := x[0] + Slow(n) + Slow(n);', 'x', '[13]'],
  ['x := x + [Slow(n)];', 'Sort(x)', '[1, 1, 2, 3]'],
  ['m["k"] := Get(m, "k", 0) + Slow(n);', 'm', '{"k" -> 6}'],
  ['Add(r.l[0], n);', 'r.l', '[7]'],
])('a running total loses nothing to a wait: %s', async ([statement, shown, expected]) => {
  const source = `${PRELUDE} Map Of Number m; Function Add(Ref Number sum, Number n) Begin sum := sum + Slow(n); End;
    Over [1, 2, 3] As n Parallel 3 Do ${statement} EndOver; Output ${shown};`;
  expect(await output(source)).toBe(expected);
});

test('a routine that could wait, but does not, keeps its turn', async () => {
  const source = `Function Maybe(Logical wait) Begin If wait Then Sleep(0); EndIf; End;
    Over ["a", "b"] As name Parallel 2 Do Write(name); Maybe(False); Write(name); EndOver;`;
  expect(await output(source)).toBe('aabb');
});

test('For and Range count the same, and end on an end that decimal steps reach', async () => {
  const script = await compileScript(`Program(Number from, Number to, Number step) Number[] seen, whole; Begin
    For n From from To to Step step Do Append(seen, n); EndFor;
    For n From from To to Do Append(whole, n); EndFor;
    Output Length(seen), " ", Last(seen) = to, seen = Range(from, to, step), whole = Range(from, to);
  End;`);
  const start = fc.oneof(fc.integer({ min: -500, max: 500 }), fc.integer({ min: -2e11, max: 2e11 }));
  const property = fc.asyncProperty(
    start,
    fc.constantFrom(1, 7, 10, 100, 300, -1, -30, -100),
    fc.nat(40),
    async (from, step, steps) => {
      const parameters = { from: from / 100, to: (from + steps * step) / 100, step: step / 100 };
      expect(await output(script, { parameters })).toBe(`${steps + 1} TrueTrueTrue`);
    },
  );
  await fc.assert(property, { numRuns: 500 });
});

test.for([
  ['1', '0.3 / 0.1', '[1, 2, 3]'],
  ['1', '2.9999999999', '[1, 2]'],
  ['1e15', '1e15 + 1.5', '[1000000000000000, 1000000000000001]'],
])('counting from %s to %s', async ([from, to, expected]) => {
  const source = `Number[] seen; For n From ${from} To ${to} Do Append(seen, n); EndFor; Output seen, Range(${from}, ${to});`;
  expect(await output(source)).toBe(expected + expected);
});

test('Mod stays below its divisor', async () => {
  expect(
    await output('Number d = 7; Output [-1e-20 Mod 7, -1e-20 Mod d, 1e-20 Mod -d, -1 Mod d, 1 Mod -d];'),
  ).toBe('[0, 0, 0, 6, -6]');
});

test.for(['Output ReadInput();', 'Over InputLines() As line Do EndOver;'])(
  '%s warns once of text that is not UTF-8',
  async (source) => {
    const warnings = [];
    await output(source, {
      stdin: [Buffer.from('caf\xe9\nna\xefve\n', 'latin1')],
      stderr: { write: (text) => warnings.push(text) },
    });
    expect(warnings).toEqual([expect.stringContaining('stdin is not UTF-8')]);
  },
);
