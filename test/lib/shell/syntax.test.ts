import { expect, test } from 'vitest';
import { listNeeds } from '../../../src/lib/shell/internal.js';
import { tempDir } from '../../support/files.js';
import { interpret } from '../../support/shell.js';

const refused = (stderr) => ({ status: 2, stdout: '', stderr: expect.stringMatching(stderr) });

test.for([
  'if true; then',
  'for 1 in a; do :; done',
  'while :; do done',
  'case a in a) :',
  '{ :',
  '( :',
  ': )',
  'fi',
  ': | | :',
  ': &&',
  ':;;',
  'echo "a',
  "echo 'a",
  'echo `a',
  'echo $(if)',
  'echo `if`',
  'echo ${a',
  'echo $((1',
  'echo >',
  'f(a) { :; }',
  'unused() { echo "$(fi)"; }',
])('%s is refused with its line before anything runs', async (text) => {
  expect(await interpret(`echo ran\n${text}`)).toEqual(refused(/^sh: line 2: syntax error: /));
});

test('a here-document is judged too', async () => {
  expect(await interpret('echo ran\ncat <<E\n\n$(fi)\nE')).toEqual(refused(/line 4/));
});

test.for([
  '[[ a ]]',
  'a=(1)',
  'a[0]=1',
  'a+=1',
  ': ${a[0]}',
  ': ${a:0:6}',
  ': ${a/b/c}',
  ': ${a^^}',
  ': ${!a}',
  '((n > 1))',
  'for ((;;)); do break; done',
  ': <<<a',
  ': &>f',
  ': |& :',
  ': <(:)',
  ": $'a'",
  'source /dev/null',
  'function f { :; }',
  'f-1() { :; }',
  'time :',
  ': $BASH_SOURCE',
  'case a in a) ;& esac',
])("%s is bash's, and refused under sh with a hint", async (text) => {
  const env = { PATH: tempDir() };
  expect(await interpret(`echo ran\n${text}`, { env })).toEqual(
    refused(/^sh: line 2: .* is bash's.*\nhint: .*sundry bash/),
  );
  expect((await interpret(`#!/usr/bin/env bash\necho ran\n${text}`, { env })).stdout).toBe('ran\n');
});

test.for([
  'select a in b; do :; done',
  'coproc :',
  ': !(a)',
  ': ${a@P}',
  'exec {fd}>f',
  'compgen -v',
  'f() { local -r -n a=$1; }',
  'declare -rl a=B',
  'export -f f',
  'exec -a name true',
  'trap "rm $f" RETURN',
])('%s is refused under bash too', async (text) => {
  expect(await interpret(`echo ran\n${text}`, { dialect: 'bash' })).toEqual(
    refused(/line 2: .* not supported/),
  );
});

test.for([
  ['echo {a,b}', '{a,b}\n'],
  ['((echo a) && (echo b))', 'a\nb\n'],
  ['echo ${BASH_SOURCE:-none}', 'none\n'],
  ['source() { echo own; }; source x', 'own\n'],
  ['if false; then echo ${(%):-%x}; fi; echo zsh', 'zsh\n'],
  ['echo a\nexit\n)"\0\xff', 'a\n'],
  ['if true\r\nthen cat <<E\r\na\r\nE\r\nfi\r\necho "b\r\nc" \\\r\nd\r\n', 'a\nb\nc d\n'],
  ['#!/bin/sh\recho a\recho b', 'a\nb\n'],
  ['echo "a\rb"', 'a\rb\n'],
  ['cat <<E\na\r\nE\necho b\r\n', 'a\r\nb\n'],
])('%j is taken under sh', async ([text, stdout]) => {
  expect(await interpret(text)).toEqual({ status: 0, stdout, stderr: '' });
});

test('what only looks like a form that bash alone has is taken', async () => {
  const text = 'trap - RETURN 2>&-; declare a=-n; export -n a; exec echo -a "$a" RETURN';
  expect((await interpret(text, { dialect: 'bash' })).stdout).toBe('-a -n RETURN\n');
});

test('an exit that may not be reached does not excuse what follows', async () => {
  expect(await interpret('echo ran; false && exit\n)')).toEqual(refused(/line 2/));
});

test('a file that is read with . is judged whole, and named', async () => {
  const cwd = tempDir({ lib: 'echo in\nfi' });
  expect(await interpret('. ./lib; echo after', { cwd })).toEqual(refused(/\.\/lib: line 2: syntax error/));
});

test('the needs of a script are found wherever they stand', () => {
  const text =
    'f() { a 1; }\nf "$(b)" | command c; env X=$y d; $e; ./g; find . -exec h {} +; command -v no; echo';
  const needs = listNeeds(text, { cwd: tempDir(), env: {} });
  expect(needs.map(({ line, words, source }) => `${line} ${words[0]} ${source}`)).toEqual([
    '1 a system',
    '2 b system',
    '2 c system',
    '2 env system',
    '2 d system',
    '2 undefined unknown',
    '2 ./g file',
    '2 find system',
    '2 h system',
  ]);
});
