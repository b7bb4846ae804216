import { expect, test } from 'vitest';
import { showReports } from './support.js';

const SYNTAX = {
  'several mistakes in one run': 'Number a = ;\nOutput a\nIf a == 1 Then\n  a = 2;\nEndIf;',
  'habits from other languages': '// note\nNumber a;\na += 1;\nOutput a % 2;\nOutput “x”;\noutput a, 1;',
  'open text, time and comment': 'Output "abc;\nOutput \'12:00;\n[= never closed',
  'bad numbers and escapes': 'Output 12px;\nOutput 1e999;\nOutput "C:\\users";',
  'a block left open': 'Program()\nBegin\n  While True Do\n    Output 1;\nEnd;',
  'Else If': 'If True Then\n  Output 1;\nElse If False Then\n  Output 2;\nEndIf;\nOutput 3;',
  'other spellings of ElseIf': 'Logical a;\nIf a Then\nelif a Then\nelse if a Then\nElseif a Then\nEndIf;',
  'a closer with no block': 'Output 1;\nEndIf;',
  'loop headers': 'For i := 1 To 3 Do EndFor;\nOver [1] In x Do EndOver;\nIf True Output 1; EndIf;',
  declarations: 'Number a := 1;\nNumber b[3];\nConst Number c;\nType End = Number;',
  'chained comparisons': 'Output 1 < 2 < 3;',
  'Try alone': 'Try Output 1; EndTry;',
  'a statement outside the Program': 'Program() Begin End;\nOutput 1;',
  'tabs and wide characters before the caret': '\tOutput "日本語", @;',
  'a long line': `Output ${'1 + '.repeat(60)}) + ${'2 + '.repeat(40)}3;`,
  'control characters': 'Output \x1b[31m;',
};

const TYPES = {
  'unknown names':
    'Number count;\nOutput cuont, Lenght("a");\nPrint(1);\nstring s;\nMap m;\noutput x;\nreturn y;',
  'an unknown routine': 'Number frob;\nDeploy("site");\nOutput Frob(1), Uppr("a");',
  'a command as one text': 'Run("ls -l");\nOutput Capture("git log | head").output;',
  'wrong types': 'Number n = "1";\nText t = 1;\nTime w = "12:00";\nIf n Then EndIf;\nText[] list = t;',
  operators: 'Output "a" + 1;\nOutput Now() - Now();\nOutput True < False;\nOutput [1] + 2;',
  literals: "Point p = {1, 2, 3};\np := {z -> 1};\nOutput {1, 2}, [];\nOutput 'noon', '2023-02-29';",
  'fields and indexes': 'Point p;\nOutput p.z, "a"[0], [1].length;',
  arguments:
    'Output Sin(), Sin(1, 2);\nOutput Round(n -> 1, 2), Round(1, n -> 2), Round(1, digit -> 2);\nOutput Length(1);',
  'an unused result': 'Text t;\nUpper(t);\nOutput Sleep(1);',
  'what cannot be changed':
    'Const Number C = 1;\nC := 2;\nFor i From 1 To 2 Do i := 3; EndFor;\nOver [[1]] As x Do Append(x, 1); EndOver;\nAppend([1], 2);',
  'a Const parameter': 'Function F(Const Point p) Begin p.x := 1; End;',
  'overlapping Refs': 'Function F(Ref Point p, Ref Number n) Begin End;\nPoint p;\nF(p, p.x);',
  'routines that do not fit':
    'Type T = Number(Ref Number n);\nFunction Number F(Number n) Begin Return n; End;\nT a = F;\nT b = Upper;\nOutput F;',
  results:
    'Function Number F(Logical b)\nBegin\n  If b Then Return; EndIf;\nEnd;\nFunction G() Begin Return 1; End;',
  jumps: 'Break;\nOver [1] As x Parallel 2 Do Break; EndOver;\nTry Output 1; Finally Return; EndTry;',
  errors: 'Try Throw 1;\nCatch Error\nCatch EofError\nCatch Point\nEndTry;',
  'names given twice':
    'Type T = Number;\nType T = Text;\nFunction F() Begin End;\nFunction F() Begin End;\nNumber a, a;',
  'a variable after its block': 'For i From 1 To 2 Do EndFor;\nOutput i;',
  'types without end': 'Type A = { A inner };\nType B = B[];',
  'constants out of order': 'Const Number A = B;\nConst Number B = 1;',
  shapes: 'Function F() Begin End;\nShape S() Begin Sleep(1); End;\nF() => {0, 0};\nS() => 1;',
  "the Program's parameters": 'Program(Point p, Ref Text t, Text aB, Text a_b) Begin End;',
  'a hidden built-in': 'Number Length;\nOutput Length("a");',
};

const FAILURES = {
  'a call chain':
    'Function Number Third(Number[] list)\nBegin\n  Return list[2];\nEnd;\nFunction Show() Begin Output Third([1]); End;\nShow();',
  'a chain across waits and Finally':
    'Function F()\nBegin\n  Try\n    Sleep(0);\n    Throw Error("no luck", "try again");\n  Finally\n    Sleep(0);\n  EndTry;\nEnd;\nF();',
  recursion: 'Function Number F(Number n) Begin Return 1 / n + F(n - 1); End;\nOutput F(5);',
  'a later condition': 'If False Then\n  Output 1;\nElseIf 1 / 0 = 1 Then\nEndIf;',
  'a built-in in a variable': 'Type F = Number(Number n);\nF f = Sqrt;\nOutput f(-1);',
  'a constant': 'Const Number N = ToNumber("many");',
  'parallel iterations': 'Over ["a", "1", "b"] As x Parallel 2 Do\n  Output ToNumber(x);\nEndOver;',
};

test.for([
  ['syntax', SYNTAX],
  ['types', TYPES],
  ['failures', FAILURES],
])('reports: %s', async ([name, cases]) => {
  await expect(await showReports(cases)).toMatchFileSnapshot(`__snapshots__/${name}.txt`);
});
