import { expect, test } from 'vitest';
import { mistakes, outcome, output } from './support.js';

test.for([
  ['1 + 2 * 3 - 4 / 8', '6.5'],
  ['2 ^ 3 ^ 2', '512'],
  ['-2 ^ 2', '-4'],
  ['(-2) ^ 2', '4'],
  ['2 ^ -1', '0.5'],
  ['10 - 3 - 2', '5'],
  ['1 - -1, - -1, +1', '211'],
  ['7 Mod 3, -1 Mod 7, 1 Mod -7, 5.5 Mod 2', '16-61.5'],
  ['1 < 2, 2 <= 2, 1 > 2, 1 >= 2, 1 = 1, 1 <> 1', 'TrueTrueFalseFalseTrueFalse'],
  ['Not 1 = 2 And False Or True', 'True'],
  ['False And 1 / 0 = 1, True Or 1 / 0 = 1', 'FalseTrue'],
  ['"a" + "b", "a" < "b", "B" < "a"', 'abTrueTrue'],
  ['[1] + [2], [[1]] = [[1]], [1] = [1, 2]', '[1, 2]TrueFalse'],
  ['ToBytes("a") + "b", ToBytes("a") = "a"', '6162True'],
  ['1_000, 0xFF, 2e3', '10002552000'],
  ['"\\"\\\\\\t\\u{263A}"', '"\\\t☺'],
  ['1 [= a [= nested =] comment =] + 1', '2'],
  ['Sin(30)', '0.5'],
  ['0.1 + 0.2', '0.3'],
  ['1 / 3', '0.333333333333333'],
  ['2 ^ 70', '1180591620717411303424'],
  ['0 * -1', '0'],
  [`["a"], ['12:30']`, `["a"]['12:30:00']`],
  [`'2024-01-01' = '2024-01-01T00:00', '2024-01-01T01:00+01:00' = '2024-01-01T00:00Z'`, 'TrueTrue'],
  [`'09:00' < '17:00', '2024-01-02' > '2024-01-01T23:00'`, 'TrueTrue'],
  [`'00:00' = '2024-01-01', ['12:00'] <> ['2024-01-01T12:00']`, 'FalseTrue'],
])('Output %s', async ([values, printed]) => {
  expect(await output(`Output ${values};`)).toBe(printed);
});

test.for([
  ['1 / 0', 'division by zero'],
  ['1 Mod 0', 'division by zero'],
  ['0 ^ -1', 'division by zero'],
  ['(-8) ^ 0.5', '-8 has no real power 0.5'],
  ['[1][1]', 'there is no item at index 1'],
  ['[1][-1]', 'there is no item at index -1'],
  ['[1][0.5]', 'the index 0.5 is not a whole number'],
  ['ToBytes("a")[1]', 'there is no item at index 1'],
  [`'12:00' < '2024-01-01'`, "'12:00:00' and '2024-01-01' have no order, since only one has a date"],
])('%s fails', async ([value, message]) => {
  expect(await outcome(`Output ${value};`)).toBe(`IllegalArgumentError: ${message}`);
});

test('a variable starts empty, and the empty values can be read from containers', async () => {
  const source = `
    Type All = { Number n, Logical l, Text t, Bytes b, Time w, Point p, Text[] a, Map Of Text m, Heap Of Number h };
    All all;
    Output all;
    Map Of Number zero = {"" -> 0};
    Output [0][0], [False][0], [""][0], zero[""];`;
  expect(await output(source)).toBe(
    `{n -> 0, l -> False, t -> "", b -> , w -> '00:00:00', p -> {x -> 0, y -> 0}, a -> [], m -> {}, h -> []}\n0False0`,
  );
});

test('literals take their type from their context', async () => {
  const source = `
    Type Path = { Text name, Point[] points };
    Function Path Make(Point last) Begin Return {"p", [{1, 2}, last]}; End;
    Path path = Make({y -> 4});
    Map Of Point[] named = {"a" -> [], "b" -> path.points + [{5, 6}]};
    Output named["b"][1], path.points[0] = {1, 2}, [] = named["a"];`;
  expect(await output(source)).toBe('{x -> 0, y -> 4}TrueTrue');
});

test('an item must exist to be assigned, but a key need not', async () => {
  expect(await outcome('Number[] a = [1]; a[1] := 2;')).toMatch('there is no item at index 1');
  expect(await outcome('Map Of Number m; m["b"] := 1; m["a"] := 2; Output m; Output m["c"];')).toBe(
    `{"b" -> 1, "a" -> 2}\nIllegalArgumentError: the map has no key 'c'`,
  );
});

test('names are case-sensitive', async () => {
  expect(await output('Number a = 1, A = 2, größe = 3; Output a, A, größe;')).toBe('123');
  expect(await mistakes('Output sin(30);')).toEqual(["unknown name 'sin'"]);
});
