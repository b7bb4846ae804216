/*
 * Usage: npx vitest run --config scripts/portable-tests.js
 *
 * Runs the tests that need no GNU tool, as the macOS job does. A test is left out if it, or a helper or hook that it
 * uses, asks for a peer, starts a program by name, which includes any script for bash, or names a path of Linux's.
 */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import usual from '../vitest.config.js';
import { root } from './build/sources.js';

const LINUX_ONLY = /\b(findPeer|need)\(|['"`]\/(proc|sys|dev\/(shm|full))\b/;
const STARTERS = /^(run|start|spawn|exec|execFile)(Sync)?$/;
const HAS_STARTERS = /^node:child_process$|\/support\/process\.js$|^\.\/process\.js$/;
/** Stands for a module's default export, and for all that it does when it is loaded. */
const WHOLE = 'default';

const tests = join(root, 'test');
/** It starts `sh`, but only for what POSIX has. */
const PORTABLE_HELPER = join(tests, 'support/files.ts');
const known = new Map();

function declaredBy(statement) {
  const names = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.flatMap(({ name }) => name.getText().match(/\w+/g))
    : [statement.name?.text];
  return names.map((name) => name ?? WHOLE);
}

/** `bound` gets the top-level names of a module that lead to something that macOS may lack. */
function study(path) {
  if (known.has(path)) return known.get(path);
  const bound = new Set();
  const { statements } = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  const starters = path === join(tests, 'support/process.ts') ? ['run', 'start'] : [];

  for (const { moduleSpecifier, importClause } of statements.filter(ts.isImportDeclaration)) {
    const from = resolve(dirname(path), moduleSpecifier.text).replace(/\.js$/, '.ts');
    const theirs =
      from.startsWith(tests) && from !== PORTABLE_HELPER && existsSync(from) ? study(from).bound : new Set();
    if (importClause?.name && theirs.has(WHOLE)) bound.add(importClause.name.text);
    for (const { name, propertyName = name } of importClause?.namedBindings?.elements ?? []) {
      if (theirs.has(propertyName.text)) bound.add(name.text);
      if (HAS_STARTERS.test(moduleSpecifier.text) && STARTERS.test(propertyName.text))
        starters.push(name.text);
    }
  }

  const startsByName = new RegExp(
    `(?<![\\w.])(${starters.join('|') || '(?!)'})\\(\\s*['"\`](?!(node|npm)['"])`,
  );
  const others = statements.filter((statement) => !ts.isImportDeclaration(statement));
  const isBound = (statement) => {
    const text = statement.getText();
    const usesBound = text.match(/(?<![\w.])\w+/g)?.some((word) => word !== WHOLE && bound.has(word));
    return usesBound || LINUX_ONLY.test(text) || startsByName.test(text);
  };
  for (let before; before !== bound.size;) {
    before = bound.size;
    for (const name of others.filter(isBound).flatMap(declaredBy)) bound.add(name);
  }
  return known.set(path, { bound, statements: others, isBound }).get(path);
}

const isHook = (statement) => /^(before|after)(All|Each)\(/.test(statement.getText());

/** The statements to leave out. Who uses a name is known only at the top, so elsewhere a bound one takes its block along. */
function findLeftOut(statements, isBound, isTop) {
  const bound = statements.filter(isBound);
  if (bound.some((each) => isHook(each) || !(isTop || ts.isExpressionStatement(each)))) return statements;
  return bound.flatMap((statement) => {
    const block =
      /^describe\(/.test(statement.getText()) && statement.expression.arguments.at(-1).body?.statements;
    return block ? findLeftOut(block, isBound, false) : statement;
  });
}

/** Returns a test file's source with what cannot run blanked out, so that the line numbers stay. */
export function keepPortable(path) {
  const { statements, isBound } = study(path);
  let source = readFileSync(path, 'utf8');
  for (const { pos, end } of findLeftOut(statements, isBound, true))
    source = source.slice(0, pos) + source.slice(pos, end).replace(/[^\n]/g, ' ') + source.slice(end);
  return source;
}

export default {
  ...usual,
  root,
  plugins: [{ name: 'portable', load: (path) => (path.endsWith('.test.ts') ? keepPortable(path) : null) }],
  test: { ...usual.test, passWithNoTests: true },
};
