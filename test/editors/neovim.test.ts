import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { tempDir } from '../support/files.js';
import { needPeers } from '../support/peers.js';
import { bin, root, run } from '../support/process.js';

test('Neovim, set up by our own lines, gets every service of the language server', async (context) => {
  needPeers(context, 'nvim');
  const home = tempDir({
    'my é/main.grs':
      'Include "lib/items.grs";\r\nProgram()\r\nBegin\r\nItem item = MakeItem();\r\nOutput "😀", itme;\r\nEnd;\r\n',
    'my é/lib/items.grs':
      'Type Item = { Text name, Number size };\n[= Makes one. =]\nFunction Item MakeItem()\nBegin\n  Return {"x", 1};\nEnd;\n',
  });
  const cwd = `${home}/my é`;
  mkdirSync(`${home}/bin`);
  symlinkSync(bin, `${home}/bin/sundry`);
  const { stdout } = await run(
    'nvim',
    [
      '--headless',
      '-n',
      '-i',
      'NONE',
      '-u',
      `${root}editors/neovim/grs.lua`,
      '-S',
      `${root}test/editors/session.lua`,
    ],
    { cwd, env: { HOME: home, XDG_CACHE_HOME: home, PATH: `${home}/bin:${process.env.PATH}` } },
  );
  const seen = JSON.parse(stdout);
  expect(seen.problem).toBeUndefined();
  expect(seen).toMatchObject({
    // Neovim counts bytes, and the emoji has four.
    opened: [[4, 15, 19, "unknown name 'itme'\nhint: did you mean 'item'?"]],
    hover: '```grs\nFunction Item MakeItem()\n```\n\nMakes one.',
    definition: {
      uri: pathToFileURL(`${cwd}/lib/items.grs`).href,
      range: { start: { line: 2, character: 14 } },
    },
    completion: ['name', 'size'],
    signature: { activeParameter: 1, signatures: [{ label: 'Number Round(Number n, Number digits = 0)' }] },
    included: [[0, 8, 23, expect.stringMatching(/items\.grs:5:16: expected Number/)]],
  });
  expect(readFileSync(`${cwd}/main.grs`, 'utf8').split('\r\n').slice(4, 6)).toEqual([
    '  Item item = MakeItem();',
    '  Output "😀", Round(item.size, 2);',
  ]);
});
