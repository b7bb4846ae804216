import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FileNotFoundError, IllegalArgumentError } from '../../../src/lib/errors/index.js';
import { compileScript, loadScript } from '../../../src/lib/script/index.js';
import { savedForms, tempDir } from '../../support/files.js';
import { attempt, output } from './support.js';

const MAIN = 'Program() Begin Output Word; End;';

test('an include is relative to the real including file, and is read once', async () => {
  const dir = tempDir({
    'app/main.grs': `Include "lib/a.grs"; Include "lib/b.grs"; ${MAIN}`,
    'app/lib/a.grs': 'Include "b.grs"; Const Text Word = Part + "a";',
    'app/lib/b.grs': 'Const Text Part = "b";',
  });
  const script = await loadScript(`${dir}/app/main.grs`);
  expect(script.files).toEqual(['lib/b', 'lib/a', 'main'].map((name) => `${dir}/app/${name}.grs`));
  expect(await output(script)).toBe('ba');
  symlinkSync('app/main.grs', `${dir}/link`);
  expect(await output(await loadScript(`${dir}/link`))).toBe('ba');
});

test.for([
  ['Include "main.grs";', /^a.grs:1:9: files include each other: main.grs → a.grs → main.grs$/],
  ['Include "./a.grs";', /^a.grs:1:9: files include each other: a.grs → a.grs$/],
  ['Include "gone.grs";', /^a.grs:1:9: .*'gone.grs': no such file/],
  ['Const Text Word = "";\nProgram() Begin End;', /^a.grs:2:1: an included file cannot have a Program$/],
  ['Const Text Word = 1;', /^a.grs:1:19: expected Text, found Number$/],
])('an included file with %j is a mistake', async ([text, message]) => {
  const dir = tempDir({ 'main.grs': `Include "a.grs"; ${MAIN}`, 'a.grs': text });
  const error = await loadScript(`${dir}/main.grs`).catch((thrown) => thrown);
  expect(error.message.replaceAll(`${dir}/`, '')).toMatch(message);
});

test('a file must exist and have a Program', async () => {
  const dir = tempDir({ 'empty.grs': '' });
  await expect(loadScript(`${dir}/gone.grs`)).rejects.toThrow(FileNotFoundError);
  await expect(loadScript(`${dir}/empty.grs`)).rejects.toThrow('the script has no Program');
});

const SAVED = savedForms('#!/usr/bin/env -S sundry run\nProgram()\nBegin\n  Output "é";\nEnd;\n');

test.for(Object.keys(SAVED))('a script saved with %s runs', async (form) => {
  expect(await output(await loadScript(`${tempDir({ s: SAVED[form] })}/s`))).toBe('é');
});

test('a script in a legacy code page is refused', async () => {
  const dir = tempDir({ s: Buffer.from('Program() Begin Output "é"; End;', 'latin1') });
  await expect(loadScript(`${dir}/s`)).rejects.toThrow('not UTF-8');
});

test("a caller's parameters are checked and never changed, and runs share nothing", async () => {
  const script = await compileScript(`Program(Number[] list, Text name, Number n = 2)
    Begin Append(list, n); Sleep(0); Output name, list; End;`);
  const list = [1];
  const runs = ['a', 'b'].map((name) => output(script, { parameters: { list, name } }));
  expect(await Promise.all(runs)).toEqual(['a[1, 2]', 'b[1, 2]']);
  expect(list).toEqual([1]);
  for (const parameters of [
    {},
    { name: 1 },
    { name: '', list: ['1'] },
    { name: '', n: NaN },
    { name: '', m: 1 },
  ])
    expect((await attempt(script, { parameters })).error).toBeInstanceOf(IllegalArgumentError);
});
