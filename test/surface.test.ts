import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root, run } from './support/process.js';

// What these snapshots list is promised to users. Adding a line is fine; changing or removing one is a break.

const readJson = (path) => JSON.parse(readFileSync(root + path, 'utf8'));
const commands = Object.values(readJson('oclif.manifest.json').commands).sort((a, b) =>
  a.id < b.id ? -1 : 1,
);

function signature({
  type,
  char,
  charAliases,
  aliases,
  allowNo,
  multiple,
  required,
  options,
  default: usual,
}) {
  const traits = [
    char && `-${char}`,
    ...(charAliases ?? []).map((alias) => `-${alias}`),
    ...(aliases ?? []).map((alias) => `--${alias}`),
    type === 'option' && 'value',
    allowNo && 'negatable',
    multiple && 'multiple',
    required && 'required',
    options && `choices=${options.join('|')}`,
    usual !== undefined && `default=${usual}`,
  ];
  return traits
    .filter(Boolean)
    .map((trait) => ` ${trait}`)
    .join('');
}

test('commands keep their arguments and flags', async () => {
  const lines = commands.flatMap(({ id, args, flags }) => [
    id,
    ...Object.values(args).map((arg) => `  ${arg.name.toUpperCase()}${signature(arg)}`),
    ...Object.values(flags)
      .map((flag) => `  --${flag.name}${signature(flag)}`)
      .sort(),
  ]);
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('__snapshots__/commands.txt');
});

test.for(commands.map((command) => [command.id, command]))('%s has help for everything', ([, command]) => {
  expect(command.summary).toMatch(/^[A-Z].*[^.]$/);
  expect(command.examples.length).toBeGreaterThan(0);
  const parts = [...Object.values(command.args), ...Object.values(command.flags)];
  expect(parts.filter((part) => !part.hidden && !part.summary && !part.description)).toEqual([]);
  expect(
    Object.values(command.flags).filter((flag) => flag.type === 'option' && !flag.hidden && !flag.helpValue),
  ).toEqual([]);
});

/** The public members that the project declares on a class or interface, static ones too. */
function membersOf(symbol, checker) {
  if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return [];
  const statics = symbol.flags & ts.SymbolFlags.Class ? checker.getTypeOfSymbol(symbol).getProperties() : [];
  const isPublic = ({ name, declarations: [declaration] = [] }) =>
    declaration?.getSourceFile().fileName.startsWith(`${root}dist`) &&
    !/^(#|__)/.test(name) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  return [
    ...statics
      .filter(isPublic)
      .map(({ name }) => `.${name}`)
      .sort(),
    ...checker
      .getDeclaredTypeOfSymbol(symbol)
      .getProperties()
      .filter(isPublic)
      .map(({ name }) => name)
      .sort(),
  ];
}

test('the library keeps its names, and its declarations compile', { timeout: 180_000 }, async () => {
  const entries = Object.entries(readJson('package.json').exports).filter(([, target]) => target.types);
  const options = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    strict: true,
    types: ['node'],
    typeRoots: [`${root}node_modules/@types`],
  };
  const program = ts.createProgram(
    entries.map(([, { types }]) => root + types.slice(2)),
    options,
  );
  const ours = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(`${root}dist`));
  const problems = ours.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(
    problems.map(
      ({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    ),
  ).toEqual([]);

  // Users install no other package that the types could name.
  const packages = ours.flatMap(({ text }) =>
    ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName),
  );
  expect([...new Set(packages.filter((name) => !/^(\.|node:|dayjs\b)/.test(name)))]).toEqual([]);

  const checker = program.getTypeChecker();
  const lines = [];
  for (const [name, target] of entries) {
    const exported = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(root + target.types.slice(2))),
    );
    const loaded = await import(root + target.default);
    lines.push(`sundry${name.slice(1)}`);
    for (const alias of exported.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      lines.push(
        `  ${alias.name in loaded ? '' : 'type '}${[alias.name, ...membersOf(symbol, checker)].join(' ')}`,
      );
    }
  }
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('__snapshots__/library.txt');
});

test('the generated pages are up to date', async () => {
  expect(await run(process.execPath, [`${root}scripts/docs.js`, '--check'])).toMatchObject({
    status: 0,
    stderr: '',
  });
});
