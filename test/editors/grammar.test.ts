import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, test } from 'vitest';
import { Diagnostics } from '../../src/lib/script/diagnostics.js';
import { KEYWORDS, Lexer } from '../../src/lib/script/syntax/lexer.js';
import { Source } from '../../src/lib/script/syntax/source.js';
import { root } from '../support/process.js';

const readJson = (name) => JSON.parse(readFileSync(`${root}editors/vscode/${name}`, 'utf8'));
const { grammars, languages } = readJson('package.json').contributes;

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => readJson(grammars[0].path),
}).loadGrammar(grammars[0].scopeName);

/** The scopes of each UTF-16 unit of a text, outermost first. */
function findScopes(text) {
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const at = (index) => tokens.findLast(({ startIndex }) => startIndex <= index).scopes.slice(1);
    return Array.from({ length: line.length + 1 }, (_, index) => at(index));
  });
}

test.for([
  ['#!/usr/bin/env -S sundry ‸run', 'comment.line'],
  ['[= a [= b =]\n ‸If =]', 'comment.block'],
  ['[= a [= b =] =] ‸If', 'keyword.control'],
  ['"[= ‸a"', 'string.quoted.double'],
  ['"a\\"" ‸Mod', 'keyword.operator'],
  ['"‸\\u{263A}"', 'constant.character.escape'],
  ['"‸\\d"', 'invalid.illegal'],
  ['"left open\n‸Output', 'keyword.control'],
  ['`a\\\n"‸\\n`', 'string.quoted.other'],
  ['`a\\` ‸1', 'constant.numeric'],
  ['$"{‸Length(a)}"', 'entity.name.function'],
  ['$"{{‸a}}"', 'string.interpolated'],
  ['$"{F({"}" -> 1}) + ‸2} a"', 'constant.numeric'],
  ['$"{F({"}" -> 1}) + 2} ‸a"', 'string.interpolated'],
  ["'2024-‸03-10'", 'constant.other.time'],
  ['0x‸FF', 'constant.numeric'],
  ['größe‸2', 'variable.other'],
  ['‸Iffy', 'variable.other'],
  ['For i ‸From -1 To 3', 'keyword.control'],
  ['Number ‸Step = 1;', 'variable.other'],
  ['‸Map Of Text m', 'support.type'],
  ['‸Item[] items', 'entity.name.type'],
  ['F(‸digits -> 2)', 'variable.parameter'],
  ['a.‸Text', 'variable.other.property'],
])('%j is a %s', ([marked, scope]) => {
  expect(findScopes(marked.replace('‸', ''))[marked.indexOf('‸')].at(-1)).toContain(scope);
});

test('every keyword is coloured as one', () => {
  const plain = [...KEYWORDS].filter((word) => !/^(keyword|storage|constant)/.test(findScopes(word)[0][0]));
  expect(plain).toEqual([]);
});

test('it agrees with the lexer on every token and comment of the examples', () => {
  const wanted = { text: /^string/, interpolation: /^string/, time: /^constant/, number: /^constant/ };
  for (const name of readdirSync(`${root}examples`)) {
    const source = new Source(name, readFileSync(`${root}examples/${name}`, 'utf8'));
    const scopes = findScopes(source.text);
    const expectScope = ({ start, end }, pattern) => {
      for (const at of [start, end - 1]) expect(scopes[at][0] ?? '', `${name} at ${at}`).toMatch(pattern);
    };
    const lexer = new Lexer(source, new Diagnostics());
    for (let token; (token = lexer.next()).kind !== 'end';) {
      for (const comment of token.comments ?? []) expectScope(comment, /^comment/);
      expectScope(token, wanted[token.kind] ?? /^(?!string|comment|invalid)/);
    }
  }
});

test('the rules for indenting know a block from a line that holds a whole one', () => {
  const { increaseIndentPattern, decreaseIndentPattern } = readJson(
    languages[0].configuration,
  ).indentationRules;
  const judge = (line) =>
    [decreaseIndentPattern, increaseIndentPattern].map((pattern) => RegExp(pattern).test(line));
  expect(['If a Then', 'Else', 'EndIf;', 'If a Then Break; EndIf;', 'Ending();'].map(judge)).toEqual([
    [false, true],
    [true, true],
    [true, false],
    [false, false],
    [false, false],
  ]);
});
