import { expect, test } from 'vitest';
import { tempDir } from '../../../support/files.js';
import { file, listPaths, sh, tarEntry, tarOf } from '../../archive/support.js';
import { exerciseGroup } from '../support.js';

test('archives', async () => {
  const dir = tempDir({
    'src/a.txt': 'abc',
    'src/b.log': '',
    'kept/a.txt': 'old',
    'climbs.tar': tarOf(file('../a.txt')),
    'unended.tar': tarEntry(file('f')),
  });
  await exerciseGroup(
    'Archives',
    [
      [
        'Pack(["src"], In("a.tgz"), In(""), ["*.log"]); ArchiveEntry e = Last(ListArchive(In("a.tgz"))); Output e.path, e.type, e.size;',
        'src/a.txtfile3',
      ],
      ['Unpack(In("a.tgz"), In("out"), strip -> 1); Output ReadText(In("out/a.txt"));', 'abc'],
      [
        'Try Unpack(In("climbs.tar"), In("out")); Catch RefusedEntryError As e Output e.path; EndTry;',
        '../a.txt',
      ],
      [
        'Pack(["src"], In("a.jar"), In(""), format -> "zip", level -> 9); Output ReadArchiveText(In("a.jar"), "*/a.txt");',
        'abc',
      ],
      [
        'Unpack(In("a.jar"), In("kept"), 1, ["src/*.txt"], overwrite -> False); Output ReadText(In("kept/a.txt")), Exists(In("kept/b.log"));',
        'oldFalse',
      ],
      ['Length(ListArchive(In("unended.tar"), allowUnended -> True))', '1'],
      [
        'Compress(In("src/a.txt"), In("a.br")); Decompress(In("a.br"), In("a")); Output ReadText(In("a"));',
        'abc',
      ],
    ],
    `Function Text In(Text name) Begin Return "${dir}/" + name; End;`,
  );
  expect(await listPaths(`${dir}/a.tgz`)).toEqual(['src/', 'src/a.txt']);
  expect(`${sh('head -c 2 a.jar', dir)}`).toBe('PK');
});
