import { expect, test } from 'vitest';
import { formatScript, loadScript } from '../../../src/lib/script/index.js';
import { analyse, checkFile, complete, hover } from '../../../src/lib/script/internal.js';
import { tempDir } from '../../support/files.js';
import { output } from './support.js';

const BARE = `Include "lib.grs";
Number total = 4;

Function Number Half(Number n)
Begin
  Return n / 2;
End;

Output Twice(Half(total)), " Program";
`;
const LIBRARY = 'Function Number Twice(Number n) Begin Return 2 * n; End;';
const pathOf = (text, library = LIBRARY) => `${tempDir({ 'main.grs': text, 'lib.grs': library })}/main.grs`;

test('a file may hold bare statements, beside definitions', async () => {
  expect(await output(await loadScript(pathOf(BARE)))).toBe('4 Program');
  expect((await checkFile(pathOf('Output ReadText("a");'), {})).effects).toMatchObject([{ effect: 'read' }]);
  expect(formatScript(BARE)).toBe(BARE);
});

test.for([
  ['Output 1;\nProgram() Begin End;', LIBRARY, 'statements go inside Program'],
  ['program() Begin Output 1; End;', LIBRARY, "did you mean 'Program'"],
  ['Include "lib.grs"; Output 1;', 'Output 2;', 'statements go inside Program'],
  [LIBRARY, '', 'add statements'],
])('%j is a mistake', async ([text, library, hint]) => {
  const { diagnostics } = await loadScript(pathOf(text, library)).catch((error) => error);
  expect(diagnostics[0].hint).toContain(hint);
});

test('an editor knows the variables of bare statements, and that routines cannot see them', async () => {
  const analysis = await analyse('/main.grs', BARE, async () => LIBRARY);
  const labelsAt = (text) => complete(analysis, BARE.indexOf(text)).map(({ label }) => label);
  expect(analysis.mistakes).toEqual([]);
  expect(hover(analysis, BARE.lastIndexOf('total')).forms).toMatchObject([{ code: 'Number total' }]);
  expect(labelsAt('Twice')).toContain('total');
  expect(labelsAt('n / 2')).not.toContain('total');
});
