import { test } from 'vitest';
import { tempDir } from '../../../support/files.js';
import { exerciseGroup } from '../support.js';

test('editing files', () => {
  const dir = tempDir({ a: 'x1 x2.' });
  return exerciseGroup(
    'Editing files',
    [
      [
        'ReplaceInFile(file, "x([0-9])", "$1") | ReplaceInFile(file, ".", "!", True) | ReadText(file)',
        '2 1 1 2!',
      ],
      ['IsFile(MakeTemp(file + "XXX")) | IsDir(MakeTemp(file + "XXX", True))', 'True True'],
    ],
    `Text file = "${dir}/a";`,
  );
});
