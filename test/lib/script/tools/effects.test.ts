import { expect, test } from 'vitest';
import { compileScript, loadScript } from '../../../../src/lib/script/index.js';
import { checkFile } from '../../../../src/lib/script/internal.js';
import { tempDir } from '../../../support/files.js';

const effectsOf = async (text) =>
  [...new Set((await compileScript(text)).effects.map(({ effect }) => effect))].join(' ');

test.for([
  ['Output Hash("a"), Now(), Random(), ReadLine(); Warn("a"); Circle(1);', ''],
  ['Copy("a", "b");', 'read write'],
  ['Output HomeDir();', 'env'],
  ['Output Listen(0);', 'net'],
  ['If False Then Run(["a"]); EndIf;', 'run'],
  ['Function Remove(Text path) Begin End; Remove("a");', ''],
  ['Output $"a{Env("A")}";', 'env'],
  // Every way to reach a built-in without calling it from a statement.
  ['Type F = Function(Text path); F f = Remove;', 'write'],
  ['Type F = Text(Text p); Type R = { F[] all }; R r = {[ReadText]}; Output r.all[0]("a");', 'read'],
  ['Function Number By(Text a, Text b) Begin Return FileSize(a); End; Output Sort(["a"], By);', 'read'],
  ['Const Text Home = Env("HOME");', 'env'],
  ['Program(Text home = Env("HOME")) Begin End;', 'env'],
  ['Function F(Text home = Env("HOME")) Begin End; F();', 'env'],
  ['Type T = Function(Text home = Env("HOME")); Function F(Text a) Begin End; T t = F; t();', 'env'],
  ['Shape S() Begin Touch("a"); End; S() => {0, 0};', 'write'],
  [
    'Function A() Begin B(); End; Function B() Begin A(); Touch("a"); End; Over [1] As i Parallel 2 Do A(); EndOver;',
    'write',
  ],
  ['Function Unused() Begin Unused(); Touch("a"); End;', ''],
  // A URL may be a file unless its start is known.
  ['Output FetchText("https://a/" + ReadLine());', 'net env'],
  ['Const Text A = "HTTP:/"; Const Text B = A + "/a"; Output FetchText($"{B}/{ReadLine()}");', 'net env'],
  ['Output FetchText("http" + ReadLine());', 'read net env'],
  ['Output FetchText("file:///a");', 'read net env'],
  ['Text url = "https://a"; url := ReadLine(); Output FetchText(url);', 'read net env'],
  ['Type F = Text(Text url); F f = FetchText; Output f("https://a");', 'read net env'],
  ['Fetch(ReadLine());', 'read net env'],
  ['Fetch(ReadLine(), body -> "" + ReadLine());', 'read write net env'],
  ['Download("https://a", "b");', 'write net env'],
  ['Download("https://a", "b", "SUMS");', 'read write net env'],
  ['Upload("a", "file:///b");', 'read write net env'],
])('%s has the effects: %s', async ([text, effects]) => {
  expect(await effectsOf(text)).toBe(effects);
});

test('a denied effect is a mistake at each place that causes it, also in an included file', async () => {
  const dir = tempDir({
    'main.grs': 'Include "lib.grs";\nProgram() Begin\n  Clean(); Touch(Env("A"));\nEnd;',
    'lib.grs': 'Function Clean() Begin Remove("a"); End;\nFunction Other() Begin Run(["a"]); End;',
  });
  const { diagnostics } = await loadScript(`${dir}/main.grs`, { deny: ['write', 'run'] }).catch(
    (error) => error,
  );
  expect(diagnostics).toMatchObject([
    {
      file: `${dir}/lib.grs`,
      line: 1,
      column: 24,
      message: "'Remove' has the effect 'write', which is denied",
    },
    { file: `${dir}/main.grs`, line: 3, column: 12 },
  ]);
  expect((await loadScript(`${dir}/main.grs`, { deny: ['net', 'run'] })).effects).toMatchObject([
    { effect: 'write', builtin: 'Remove' },
    { effect: 'write', builtin: 'Touch' },
    { effect: 'env', builtin: 'Env', line: 3, column: 18, text: '  Clean(); Touch(Env("A"));' },
  ]);
  expect((await checkFile(`${dir}/lib.grs`, {})).effects.map(({ builtin }) => builtin)).toEqual([
    'Remove',
    'Run',
  ]);
  await expect(compileScript('', { deny: ['wrte'] })).rejects.toMatchObject({
    hint: "did you mean 'write'?",
  });
});
