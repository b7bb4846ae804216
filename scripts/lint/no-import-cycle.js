// The usual plugin's rule passes over `import type`, which is how most cycles here have come about.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

const fileOf = (importer, specifier) => resolve(dirname(importer), specifier.replace(/\.js$/, '.ts'));

const imports = new Map();

function importsOf(file) {
  if (!imports.has(file)) {
    const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, 'utf8') : '');
    const specifiers = importedFiles.map(({ fileName }) => fileName).filter((name) => name.startsWith('.'));
    imports.set(
      file,
      specifiers.map((specifier) => fileOf(file, specifier)),
    );
  }
  return imports.get(file);
}

/** The shortest chain of imports from one file to another. */
function findChain(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export default {
  meta: { type: 'problem', messages: { cycle: 'This import closes a cycle: {{chain}}.' } },
  create(context) {
    const check = ({ source }) => {
      if (!source?.value?.startsWith?.('.')) return;
      const chain = findChain(fileOf(context.filename, source.value), context.filename);
      const data = chain && { chain: chain.map((file) => basename(file)).join(' → ') };
      if (data) context.report({ node: source, messageId: 'cycle', data });
    };
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType':
        check,
    };
  },
};
