import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeBytes, encodeBytes, replaceInFile } from '../../../src/lib/fs/index.js';
import { savedForms, tempDir } from '../../support/files.js';

async function gather(chunks) {
  const all = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}

describe('base64 and hex', () => {
  const decode = async (text, encoding = 'base64') =>
    (await gather(decodeBytes([Buffer.from(text)], encoding))).toString();

  test('any bytes, in any chunks and lines, are what Node encodes, and come back', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.uint8Array()),
        fc.constantFrom('base64', 'base64url', 'hex'),
        fc.integer({ min: 1, max: 9 }),
        async (chunks, encoding, wrap) => {
          const bytes = Buffer.concat(chunks);
          const text = await gather(encodeBytes(chunks, encoding, { wrap }));
          expect(text.toString()).toBe(
            bytes.toString(encoding).replace(new RegExp(`.{1,${wrap}}`, 'g'), '$&\n'),
          );
          const singly = [...text].map((byte) => Buffer.of(byte));
          expect(await gather(decodeBytes(singly, encoding, { strict: true }))).toEqual(bytes);
        },
      ),
    ));

  test('text is read however it was saved, padded or joined', async () => {
    for (const form of Object.values(savedForms('aGVs\nbG8=\n'))) expect(await decode(form)).toBe('hello');
    expect([await decode('aGk'), await decode('aA==aQ=='), await decode('Pz8_ Pj4-')]).toEqual([
      'hi',
      'hi',
      '???>>>',
    ]);
    expect(await decode('6A 6b\n', 'hex')).toBe('jk');
  });

  test.for([['aGk*'], ['aGVsb'], ['a==='], ['aA=a'], ['===='], ['6a6', 'hex'], ['0x6a', 'hex']])(
    '%s is refused',
    (args) => expect(decode(...args)).rejects.toMatchObject({ code: 'ERR_BAD_FORMAT' }),
  );
});

describe('replaceInFile', () => {
  async function replaced(content, ...args) {
    const path = join(tempDir({ file: content }), 'file');
    await replaceInFile(path, ...args);
    return readFileSync(path);
  }

  test.for([
    ['a1 a22\nb3', '(?<l>[a-z])(\\d+)', '$2$<l>$$$&$10$3', {}, '1a$a1a0$3 22a$a22a0$3\n3b$b3b0$3'],
    ['a\r\n\r\nb\n', '^', '>', {}, '>a\r\n>\r\n>b\n'],
    ['a \r\nb\t\n', '\\s+$', '', {}, 'a\r\nb\n'],
    ['a\r\nb', '.*', 'x\ny', {}, 'x\r\ny\r\nx\r\ny'],
    ['a.b axb', 'a.b', '$&\\1', { fixed: true }, '$&\\1 axb'],
    ['É😀', 'é.', '-', { ignoreCase: true }, '-'],
    ['a-"', '\\-\\"', '', {}, 'a'],
    ['a\r\nb\r\nc\r\n', '^b\\n', '', {}, 'a\r\nc\r\n'],
    ['a\nb\n', 'a\nb', 'c', { fixed: true }, 'c\n'],
    ['a \n b\n', '\\s+b', 'b', { multiline: true }, 'ab\n'],
  ])('%j with %s', async ([text, pattern, replacement, options, result]) =>
    expect((await replaced(text, pattern, replacement, options)).toString()).toBe(result),
  );

  test('a file stays as it was saved', async () => {
    const [before, after] = ['one é\ntwo\n', '1ü é\ntwo\n'].map(savedForms);
    for (const form of Object.keys(before))
      expect(await replaced(before[form], '^one', '1ü')).toEqual(after[form]);
  });

  test('other encodings keep their bytes, and get no UTF-8', async () => {
    const latin = (text) => Buffer.from(text, 'latin1');
    expect(await replaced(latin('caf\xe9 old\0'), 'old', 'new')).toEqual(latin('caf\xe9 new\0'));
    await expect(replaced(latin('caf\xe9 old'), 'old', 'né')).rejects.toThrow(/not UTF-8/);
  });

  test('matches are found across chunks, and reported by line', async () => {
    const lines = [];
    const text = 'x'.repeat(65_534) + 'old\n' + 'é\n'.repeat(50_000) + 'old';
    const result = await replaced(text, 'old', 'new', { onReplace: ({ line }) => lines.push(line) });
    expect([result.toString() === text.replaceAll('old', 'new'), lines]).toEqual([true, [1, 50_002]]);
  });

  test('the mode and a link stay, and only a change is written', async () => {
    const dir = tempDir({ file: 'a a' });
    const [file, link] = [join(dir, 'file'), join(dir, 'link')];
    chmodSync(file, 0o751);
    symlinkSync('file', link);
    const { ino } = statSync(file);
    const counts = [
      await replaceInFile(link, 'z', ''),
      await replaceInFile(link, 'a', 'a'),
      await replaceInFile(link, 'a', 'b', { dryRun: true }),
    ];
    expect([counts, statSync(file).ino]).toEqual([[0, 2, 2], ino]);
    await replaceInFile(link, 'a', 'b');
    expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['b b', 0o751]);
  });

  test.for([
    ['', 'x', /empty/],
    ['a(', 'x', /not a pattern/],
    ['^[[:space:]]*#', '', /no \[:space:\]/],
    ['[^_[:alnum:]]', '', /no \[:alnum:\]/],
    ['\\(a\\)', '\\1', /\$1/],
  ])('%j is refused', ([pattern, replacement, message]) =>
    expect(replaced('a', pattern, replacement)).rejects.toThrow(message),
  );
});
