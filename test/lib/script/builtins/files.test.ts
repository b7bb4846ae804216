import { createHash, createHmac, pbkdf2Sync } from 'node:crypto';
import { existsSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { expect, test } from 'vitest';
import { savedForms, tempDir } from '../../../support/files.js';
import { attempt, exerciseGroup } from '../support.js';

/** Defines `In(name)`, a path in the folder. */
const inside = (dir) => `Function Text In(Text name) Begin Return "${dir}/" + name; End;`;

test('paths', () =>
  exerciseGroup('Paths', [
    ['JoinPath("a/", "b") | BaseName("a/b.c") | DirName("a/b.c") | Extension("b.tar.gz")', 'a/b b.c a .gz'],
    ['JoinPath("a", "b", "c") | RelativePath("a/b", "a/c") | RelativePath(".")', 'a/b/c ../b .'],
    ['AbsolutePath("x") | HomeDir()', `${process.cwd()}/x ${homedir()}`],
  ]));

test('reading and writing', async () => {
  const dir = tempDir({ wide: savedForms('é\nb\n')['UTF-16LE'] });
  await exerciseGroup(
    'Reading and writing files',
    [
      ['WriteFile(In("a"), "é"); AppendFile(In("a"), ToBytes([0])); Output ReadBytes(In("a"));', 'c3a900'],
      ['Lines(ReadText(In("wide")))', '["é", "b"]'],
      ['Over FileLines(In("wide")) As line Do Write(line + "."); EndOver;', 'é.b.'],
      ['WriteSecret(In("key"), "k"); WriteSecret(In("key"), "other");', /^FileExistsError/],
      ['Try Output ReadText(In("gone")); Catch FileNotFoundError As e Output e.path; EndTry;', `${dir}/gone`],
      ['Over FileLines(In("")) As line Do EndOver;', /^IsADirectoryError/],
      ['TempDir() <> TempDir()', 'True'],
    ],
    inside(dir),
  );
  expect(statSync(`${dir}/key`).mode & 0o777).toBe(0o600);
  expect(readFileSync(`${dir}/key`, 'utf8')).toBe('k');
});

test('a temporary folder is removed after a failure', async () => {
  const { stdout, error } = await attempt(
    'Text d = TempDir(); WriteFile(d + "/f", ""); Write(d); Throw "x";',
  );
  expect(error.message).toBe('x');
  expect(existsSync(stdout)).toBe(false);
});

test('files and folders', () => {
  const dir = tempDir({ 'src/a.txt': 'abc', 'src/.hidden': '', 'src/sub/b.log': '' });
  utimesSync(`${dir}/src/a.txt`, 1000, 1000);
  return exerciseGroup(
    'Files and folders',
    [
      [
        'Exists(In("gone")) | IsFile(In("src")) | IsDir(In("src")) | IsLink(In("src"))',
        'False False True False',
      ],
      ['FileSize(In("src/a.txt")) | ToUnix(FileModified(In("src/a.txt")))', '3 1000'],
      ['ListDir(In("src")) | Length(ListDir(In("src"), hidden -> True))', '["a.txt", "sub"] 3'],
      [
        'Glob(In("**/*.log")) | FindFiles(In("src"), ["*.log"])',
        `["${dir}/src/sub/b.log"] ["${dir}/src/a.txt"]`,
      ],
      [
        'Link("src", In("l")); Output ReadLink(In("l")), SameFile(In("l"), In("src")), RealPath(In("l"));',
        `srcTrue${dir}/src`,
      ],
      [
        'MakeDir(In("x/y")); Touch(In("x/y/f")); SetMode(In("x/y/f"), "u=rwx,go="); Output FileMode(In("x/y/f"));',
        '700',
      ],
      [
        'Copy(In("src"), In("c"), recursive -> True); Move(In("c"), In("m")); Output ListDir(In(""));',
        '["l", "m", "src", "x"]',
      ],
      ['Remove(In("m"));', /^IsADirectoryError/],
      [
        'Remove(In("m"), recursive -> True); Remove(In("m"), force -> True); Output Exists(In("m"));',
        'False',
      ],
      ['FindPaths(In("src"), kind -> "file", empty -> True)', `["${dir}/src/sub/b.log"]`],
      [
        'Copy(In("src"), In("c"), True, exclude -> ["sub"], update -> True); Output ListDir(In("c"));',
        '["a.txt"]',
      ],
      [
        'RemoveFound(In("src"), "*.txt"); Remove(In("src"), True, exclude -> [".*"]); Output ListDir(In("src"), True);',
        '[".hidden"]',
      ],
      ['FileSize(In("gone"))', /^FileNotFoundError/],
    ],
    inside(dir),
  );
});

test('hashes', () => {
  const digest = (algorithm) => createHash(algorithm).update('abc').digest('hex');
  return exerciseGroup(
    'Hashes',
    [
      ['Hash("abc") | HashFile(In("a/f"), "md5")', `${digest('sha256')} ${digest('md5')}`],
      ['Hmac("abc", "key")', createHmac('sha256', 'key').update('abc').digest('hex')],
      ['HashTree(In("a")) = HashTree(In("b")) | HashTree(In("a")) = HashTree(In("c"))', 'True False'],
      [
        'VerifyFile(In("a/f"), Hash("abc")); Output "ok"; VerifyFile(In("c/f"), Hash("abc"));',
        /^ok\nDigestMismatchError/,
      ],
      ['SameSecret("a", "a") | SameSecret("a", "ab") | Length(RandomBytes(5))', 'True False 5'],
      ['DeriveKey("p", "salt", 8, 1000)', pbkdf2Sync('p', 'salt', 1000, 8, 'sha256').toString('hex')],
    ],
    inside(tempDir({ 'a/f': 'abc', 'b/f': 'abc', 'c/f': 'abd' })),
  );
});

test('encryption', () =>
  exerciseGroup(
    'Encryption',
    [
      ['PublicKeys(key.privateKey) = [key.publicKey]', 'True'],
      ['Decode(Decrypt(Encrypt("hi", [key.publicKey], armor -> True), [key.privateKey]))', 'hi'],
      ['Decode(Decrypt(Encrypt("hi", passphrase -> "p", format -> "openssl"), passphrase -> "p"))', 'hi'],
      [
        'EncryptFile(In("f"), In("e"), [key.publicKey]); DecryptFile(In("e"), In("d"), [key.privateKey]); Output ReadText(In("d"));',
        'abc',
      ],
      ['DecryptFile(In("e"), In("d"), [key.privateKey]);', /^WrongKeyError/],
      [
        'EncryptFile(In("f"), In("r"), [key.publicKey]); KeyPair next = GenerateKey(); RekeyFile(In("r"), In("r"), [next.publicKey], [key.privateKey]); Output Decode(Decrypt(ReadBytes(In("r")), [next.privateKey]));',
        'abc',
      ],
      ['Encrypt("hi")', /^IllegalArgumentError/],
    ],
    `${inside(tempDir({ f: 'abc' }))} KeyPair key = GenerateKey();`,
  ));
