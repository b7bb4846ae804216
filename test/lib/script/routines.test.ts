import { expect, test } from 'vitest';
import { listBuiltins, listBuiltinTypes } from '../../../src/lib/script/check/builtin-scope.js';
import { attempt, mistakes, output } from './support.js';

test('types, constants and routines can be used before their definition', async () => {
  const source = `
    Program() Pair pair = {Two, 3}; Begin Show(pair); End;
    Function Show(Pair pair) Begin Output Even(pair.a), Even(pair.b); Return; Output "never"; End;
    Function Logical Even(Number n) Begin Return n = 0 Or Not Even(n - 1); End;
    Const Number Two = 2;
    Type Pair = { Number a, Number b };`;
  expect(await output(source)).toBe('TrueFalse');
});

test('arguments go by position, then by name, and defaults fill the gaps', async () => {
  const source = `Function F(Number a, Number b = 2, Number c = 1 + 2) Begin Output a, b, c; End;
    F(1); F(1, c -> 9); F(c -> 7, a -> 8);`;
  expect(await output(source)).toBe('123\n129\n827');
});

test('a variable, a field, an item and a result hold any routine of the signature', async () => {
  const source = `
    Type Unary = Number(Number n);
    Type Named = { Text name, Unary apply };
    Function Number Twice(Number x) Begin Return 2 * x; End;
    Function Unary Pick() Begin Return Sqrt; End;
    Unary f = Round;
    Named named = {"twice", Twice};
    Unary[] all = [f, named.apply, Pick()];
    Over all As each Do Write(ToText(each(6.25)) + " "); EndOver;
    Output named.apply(1), all[1](2), Pick()(9);`;
  expect(await output(source)).toBe('6 12.5 2.5 243');
});

test('generic, overloaded and Ref built-ins fit too', async () => {
  const source = `
    Type Add = Function(Ref Text[] to, Text what);
    Type Measure = Number(Text[] of);
    Add add = Append; Measure measure = Length; Text[] list;
    add(list, "a"); add(what -> "b", to -> list);
    Output measure(list), Sort([2, 1], Compare);`;
  expect(await output(source)).toBe('2[1, 2]');
});

test("a call through a variable has the type's names and defaults", async () => {
  const start = `Function Number Own(Number mine = 1) Begin Return mine; End;
    Type With = Number(Number theirs = 5); Type Without = Number(Number theirs);
    With with = Own; Without without = Own;`;
  expect(await output(`${start} Output Own(), with(), with(theirs -> 7);`)).toBe('157');
  expect(await mistakes(`${start} Output with(mine -> 7), without();`)).toEqual([
    "'with' has no parameter 'mine'",
    "'without' needs the argument 'theirs'",
  ]);
});

test.for([
  ['', '', true],
  ['', 'Const', true],
  ['', 'Ref', false],
  ['Const', '', false],
  ['Const', 'Const', true],
  ['Const', 'Ref', false],
  ['Ref', '', false],
  ['Ref', 'Const', false],
  ['Ref', 'Ref', true],
])("a type with '%s' and a routine with '%s' fit: %s", async ([inType, inRoutine, fits]) => {
  const source = `Type T = Function(${inType} Number n); Function F(${inRoutine} Number n) Begin End; T t = F;`;
  expect(await mistakes(source)).toHaveLength(fits ? 0 : 1);
});

test("a script's own name hides any built-in, so a new built-in breaks no script", async () => {
  const names = [...listBuiltins()];
  const each = (write) => names.map(write).join('\n');
  const total = `Number total; ${each((name) => `total := total + ${name}@;`)} Output total;`;
  const sources = [
    each((name) => `Function Number ${name}() Begin Return 1; End;`) + total.replaceAll('@', '()'),
    each((name) => `Const Number ${name} = 1;`) + total.replaceAll('@', ''),
    each((name) => `Number ${name} = 1;`) + total.replaceAll('@', ''),
  ];
  for (const source of sources) expect(await output(source)).toBe(String(names.length));

  for (const type of [...listBuiltinTypes(), 'Map', 'Heap', 'Stream']) {
    const field = type === 'Number' ? ['Text', '"1"'] : ['Number', '1'];
    expect(await output(`Type ${type} = { ${field[0]} own }; ${type} v = {${field[1]}}; Output v.own;`)).toBe(
      '1',
    );
  }
});

test('built-ins keep their own meaning of a name that the script has taken', async () => {
  const source = `Const Number Infinity = 1; Type Point = Text; Type Error = Number;
    Circle(1) => {2, 3};
    Try Throw "x"; Catch As e Output e.message, Slice("abc", 1); EndTry;`;
  expect(await output(source)).toBe('xbc');
});

test('the words of loops and placements are ordinary names elsewhere', async () => {
  const source = `Number From = 1, To = 2, Step = 1, Parallel = 1, Rotate = 0, Scale = 1;
    For i From From To To Step Step Do Circle(i) => {0, 0} Rotate Rotate Scale Scale; Output i; EndFor;`;
  expect(await output(source)).toBe('1\n2');
});

const JAVASCRIPT_NAMES =
  'constructor __proto__ prototype toString then length value await eval arguments this run at e v1 f1 t0 depth';

test.for(JAVASCRIPT_NAMES.split(' '))('%s is a name like any other', async (name) => {
  const source = `
    Type ${name} = { Number ${name} };
    Function ${name} ${name}(Ref Number ${name}) Begin Sleep(0); Return {${name} -> ${name} + 1}; End;
    Function Use(${name} given) Map Of Number map; Begin
      Output Has(map, "${name}"), HasEnv("${name}");
      map["${name}"] := given.${name};
      ${name} ${name} = FromJson(ToJson(map));
      Output ToJson(${name});
    End;
    Number n = 1;
    Use(${name}(${name} -> n));`;
  expect(await output(source)).toBe(`FalseFalse\n{"${name}":2}`);
  expect(await mistakes(`Output ${name}; Point p; Output p.${name};`)).toHaveLength(2);
});

test('text never becomes code', async () => {
  const text = '");throw 1;//`${1}` \\ \u2028 */ </script> \0';
  const literal = text.replace(/["\\]/g, '\\$&');
  expect(await attempt(`Output "${literal}"; [= */ \` =]`)).toMatchObject({ stdout: `${text}\n`, status: 0 });
});
