import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { splitKey } from '../../src/cli/translate/flag-table.js';
import { scanToolLine } from '../../src/cli/translate/scan.js';
import { HELP, ignored, refused, special } from '../../src/cli/translate/tool.js';
import { showTranslation } from '../../src/cli/translate/show.js';
import { translateLine } from '../../src/cli/translate/translate.js';
import { root, run, sundry } from '../support/process.js';

const sample = {
  commands: ['fs cp'],
  examples: [],
  flags: {
    '-r, -R, --recursive': '-r',
    '-C, --directory DIR': '--cwd',
    '-I, --iso [FORM]': special('A form'),
    '-nc': special('Keep files'),
    '-pass SOURCE': special('A secret'),
    '-q': ignored(),
    '-x': refused('it would ask'),
    '-h': HELP,
  },
  translate: (line) => [['fs', 'cp', ...line.passed, ...line.files()]],
};
const linux = { env: {}, platform: 'linux' };
const scan = (line, changes = {}) => scanToolLine({ ...sample, ...changes }, line.split(' '), linux);

describe("a tool's line", () => {
  test.for([
    ['-rC out a', '-r --cwd out a'],
    ['a -qRCout b', '-r --cwd out a b'],
    ['--directory=a=b --directory -r -', '--cwd a=b --cwd -r -'],
    ['-C=x a', '--cwd =x a'],
    ['-- -r *', '--literal -- -r *'],
    ['!a', '--literal !a'],
  ])('%s is split as by getopt', ([line, words]) => {
    expect(translateLine('t', sample, line.split(' '), linux).steps.map(({ line }) => line)).toEqual([
      `fs cp ${words}`.split(' '),
    ]);
  });

  test('keeps its patterns where the shell expands none', () => {
    expect(
      translateLine('t', sample, ['*'], { env: {}, platform: 'win32' }).steps.map(({ line }) => line),
    ).toEqual([['fs', 'cp', '*']]);
  });

  test('gives an optional value only when that is attached', () => {
    const line = scan('-I a -Is --iso=h --iso b');
    expect([line.values('--iso'), line.value('-I'), line.operands]).toEqual([
      ['s', 'h'],
      undefined,
      ['a', 'b'],
    ]);
  });

  test('may have whole words behind one dash, and flags that end early', () => {
    const line = scan('-nc -pass=a -pass b program -r --help', { flagPlace: 'first' });
    expect([line.has('-nc'), line.values('-pass'), line.operands]).toEqual([
      true,
      ['a', 'b'],
      ['program', '-r', '--help'],
    ]);
  });

  test.for([
    ['-rz', "the flag '-z' is not supported"],
    ['--recurs', "the flag '--recurs' is not supported"],
    ['-rh', "the flag '-h' must stand alone"],
    ['--recursive=no', '--recursive takes no value'],
    ['-C', '-C needs a value'],
    ['-x', "the flag '-x' is not supported"],
  ])('%s is refused, with the nearest command', ([line, message]) => {
    expect(() => translateLine('t', sample, [line], linux)).toThrow(
      expect.objectContaining({
        code: 'ERR_USAGE',
        message: `t: ${message}`,
        hint: expect.stringContaining("'sundry fs cp'"),
      }),
    );
  });

  test('is explained in words that a shell reads back', async () => {
    const words = ['', 'a b', "it's", '$x', '*', '\n', '~', '#'];
    const script = `sundry() { printf '%s\\0' "$@"; }; ${showTranslation({ steps: [{ line: words }], secrets: { KEY: 'hidden' } }, sample, [], {}).script}`;
    expect(script).not.toContain('hidden');
    expect((await run('bash', ['-c', script])).stdout.split('\0')).toEqual([...words, '']);
  });
});

const names = readdirSync(`${root}src/cli/tools`).flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? []);

test.for(names)("%s's table spells no flag twice", async (name) => {
  const { default: tool } = await import(`../../src/cli/tools/${name}.ts`);
  const spellings = Object.keys(tool.flags).flatMap((key) => splitKey(key).spellings);
  expect(spellings).toEqual([...new Set(spellings)]);
  for (const word of ['help', 'version']) expect(translateLine(name, tool, [`--${word}`], linux)).toBe(word);
});

test.concurrent.for([
  ['jq .a', /^sundry: jq: .*\nhint: .*'sundry json /],
  ['explain jg', /unknown tool 'jg'\nhint: did you mean 'jq'/],
])('%s points the way', async ([line, pattern], { expect }) => {
  expect(await sundry(line.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(pattern),
  });
});

test.concurrent.for([
  ['jq --version', /^jq \(Sundry\) \d/],
  ['fs rm --version', /^sundry\/\d/],
  ['help jq', /'sundry json'/],
  ['explain', /^jq +json$/m],
])('%s answers', async ([line, pattern], { expect }) => {
  expect(await sundry(line.split(' '))).toMatchObject({ status: 0, stdout: expect.stringMatching(pattern) });
});

test('explain prints the line that a person would type, and the rest in words', async () => {
  const { stdout, stderr } = await sundry(['explain', 'rm', '-v', '--', '--gnu-verbose']);
  expect(stdout).toBe('sundry fs rm --verbose -- --gnu-verbose\n');
  expect(stderr).toMatch(/^note: \w.*\.\n$/);
  const { args } = JSON.parse((await sundry(['explain', '--json', 'rm', '-v', 'f'])).stdout);
  expect(args).toEqual(['fs', 'rm', '--gnu-verbose', 'f']);
});

test('explain keeps the line of a tool that does its own work', async () => {
  expect((await sundry(['explain', 'grep', '-c', 'a b'])).stdout).toBe("sundry grep -c 'a b'\n");
});
