import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Diagnostics } from '../../../../src/lib/script/diagnostics.js';
import { CompileError, formatScript } from '../../../../src/lib/script/index.js';
import { formatSaved } from '../../../../src/lib/script/internal.js';
import { Lexer } from '../../../../src/lib/script/syntax/lexer.js';
import { parseFile } from '../../../../src/lib/script/syntax/parse-file.js';
import { Source } from '../../../../src/lib/script/syntax/source.js';
import { savedForms } from '../../../support/files.js';
import { root } from '../../../support/process.js';
import { scripts } from './samples.js';

/** The tokens and comments, as written. */
function listWords(text) {
  const source = new Source('', text);
  const lexer = new Lexer(source, new Diagnostics());
  const spans = [];
  while (spans.at(-1)?.kind !== 'end') {
    const token = lexer.next();
    spans.push(...(token.comments ?? []), token);
  }
  return spans.map(({ start, end }) => source.text.slice(start, end));
}

/** The tree without its places. It holds the comments that become help. */
function findMeaning(text) {
  const diagnostics = new Diagnostics();
  const file = parseFile(new Source('', text), diagnostics, true);
  diagnostics.throwIfAny();
  return JSON.stringify(file, (key, value) => (/^(source|at|\w+At)$/.test(key) ? undefined : value));
}

const long = (letter, length = 45) => letter.repeat(length);
const [a, b, c] = ['a', 'b', 'c'].map((letter) => long(letter));

const STYLE = `#!/usr/bin/env -S sundry run
Include "a.grs";
Type Pair = { Number[] a, Map Of Text b, Function(Ref Text t) c };
Type Nothing = {};

[= About F. =]
Function Number Step(Shape(Number n) s, Const Point p = {-1, +2})
  Number x = -p.x ^ -2, y;
Begin
  For i From -1 To (x) Step -1 Do
    s(i) => {0, 0} Rotate -45 Scale (2);
  EndFor;

  Over [1] As i Parallel (2) Do
  EndOver;
  Try
    Output;  [= Nothing. =]
  Catch Error As e
    [= Only a comment. =]
  Catch
    Number z;
  Finally
    y := a[1][2].b(c -> [= inline =] $"{ x }")(\`two
 lines\`) - -1;
  EndTry;
  Return (1);
End;

Program(
  Text name,        [= First. =]
  Number count = 3  [= Second. =]
)
Begin
  If Not ${a} And ${b}
      Or ${c} Then
    Output ${a}, ${b},
      ${c};
  ElseIf (x) Then
    Download(
      ${a},
      ${b},
      key -> [${c}]
    );
  Else
    Run([
      "a last comma keeps a list open",
    ]);
  EndIf;
  Number[] n = [
    ${'1000, '.repeat(17).trim()}
    -1000, 2
  ];
End;
`;

test('the style', () => {
  expect(formatScript(STYLE)).toBe(STYLE);
  expect(formatScript('If a>1 Then\n\n\tOutput a ;b:=[ 1,\n2 ] ;\n\n\n\nc( );\n\nEndIf;')).toBe(
    'If a > 1 Then\n  Output a;\n  b := [1, 2];\n\n  c();\nEndIf;\n',
  );
  expect(['', ' \n', '[= a =]', '#!x'].map((text) => formatScript(text))).toEqual([
    '',
    '',
    '[= a =]\n',
    '#!x\n',
  ]);
});

test('the examples are in it', () => {
  for (const name of readdirSync(`${root}examples`)) {
    const text = readFileSync(`${root}examples/${name}`, 'utf8');
    expect(formatScript(text), name).toBe(text);
  }
});

test('a mistake in the syntax is refused, and an unknown name is not', () => {
  expect(() => formatScript('Output (1;', { name: 'a.grs' })).toThrow(CompileError);
  expect(formatScript('Nope( x );')).toBe('Nope(x);\n');
});

test('a file keeps its encoding, its mark and its line ends', () => {
  const [before, after] = ['Output  "é";\nOutput 2;\n', 'Output "é";\nOutput 2;\n'].map(savedForms);
  for (const [form, bytes] of Object.entries(before))
    expect(formatSaved(bytes, ''), form).toEqual(/lines|newline/.test(form) ? after.plain : after[form]);
  expect(formatSaved(Buffer.from(' [= caf\xe9 =]', 'latin1'), '').toString('latin1')).toBe('[= caf\xe9 =]\n');
});

const name = fc.constantFrom('x', 'To', 'Step', long('m', 20), long('n'), long('o', 70));
const listOf = (item) =>
  fc
    .tuple(fc.array(item, { maxLength: 4 }), fc.nat(6))
    .map(([items, n]) => items.join() + (n || !items.length ? '' : ','));
const fill = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(name, fc.constantFrom('1', '-20', '"[= t"', '`a\n  b`', '$"{ x }"', "'12:30'")),
    fill`${tie('value')} ${fc.constantFrom('+', '-', '*', 'And', 'Or')} ${tie('value')}`,
    fill`${name}(${listOf(tie('value'))})`,
    fill`[${listOf(tie('value'))}]`,
    fill`{${listOf(fill`k -> ${tie('value')}`)}}`,
    fill`(${tie('value')})[${tie('value')}].${name}`,
  ),
}));
const parameter = fc.oneof(fill`Text ${name}`, fill`Ref Number[] ${name} = ${value}`);
const invented = fc.oneof(
  fill`Output ${value}, ${value};; x := ${value}`,
  fill`Type T = {${listOf(fill`Text ${name}`)}}; Program(${listOf(parameter)}) Begin End;`,
  fill`For ${name} From ${value} To ${value} Do If ${value} Then Break; Else ; EndIf; EndFor;`,
  fill`Try F(); Catch E As e G(); Catch x := ${value}; Catch E Text t; Finally EndTry;`,
);

const COMMENTS = [
  ' [= a =] ',
  '[=b=]\n',
  '\n[= c =]',
  '\n\n[= d\n   e =]\n\n',
  ' [= f\n=] ',
  '[= [= g =] =][= h =]',
];
const gaps = (choices) => fc.infiniteStream(fc.noBias(fc.constantFrom(...choices)));
const wordsOf = (texts) => texts.map((text) => listWords(text.replace(/^#!.*/, '')));
/** A line break after `Catch` has a meaning. */
const scatter = (words, stream) =>
  words.map((word) => word + (word === 'Catch' ? ' ' : stream.next().value)).join('');

test('with comments and breaks anywhere, it keeps words, comments and meaning, and is stable', () => {
  const check = (words, stream) => {
    const text = scatter(words, stream);
    const formatted = formatScript(text);
    expect(listWords(formatted)).toEqual(listWords(text));
    expect(findMeaning(formatted)).toBe(findMeaning(text));
    expect(formatScript(formatted)).toBe(formatted);
    expect(formatted).not.toMatch(/ \n|\n\n\n/);
  };
  const real = fc.constantFrom(...scripts, STYLE.replace('Catch\n    Number z;', ''));
  for (const [texts, spaces, numRuns] of [
    [invented, 3, 400],
    [invented, 80, 600],
    [real, 20, 40],
  ]) {
    const choices = [...Array(spaces).fill(' '), '\n', '\n\n\n', '\t', ...COMMENTS];
    fc.assert(fc.property(wordsOf(texts), gaps(choices), check), {
      numRuns,
    });
  }
});

test('without comments and blank lines, the layout owes nothing to the old one', () => {
  const property = fc.property(wordsOf(invented), gaps([' ', '\n', '\t ']), (words, stream) => {
    expect(formatScript(scatter(words, stream))).toBe(formatScript(words.join(' ')));
  });
  fc.assert(property, { numRuns: 200 });
});
