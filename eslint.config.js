import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import noImportCycle from './scripts/lint/no-import-cycle.js';

/** A library folder may import the rows below its own. */
const rows = [
  ['script'],
  ['shell'],
  ['process'],
  ['fetch', 'archive', 'curl', 'text'],
  ['time', 'crypto', 'fs', 'net', 'json'],
  ['errors', 'heap', 'io'],
];

/** The only imports within a row. None of them is returned, so there is no cycle. */
const sideways = { fetch: ['archive', 'curl'], crypto: ['fs'], heap: ['errors'], io: ['errors'] };

const folders = rows.flat();

function restrictImports(...patterns) {
  return { 'no-restricted-imports': ['error', { patterns }] };
}

function libraryRules(folder, row) {
  const allowed = [folder, ...rows.slice(row + 1).flat(), ...(sideways[folder] ?? [])];
  const upward = [...folders.filter((name) => !allowed.includes(name)), 'cli', 'commands'];
  const others = folders.filter((name) => name !== folder);
  return {
    files: [`src/lib/${folder}/**`],
    rules: {
      ...restrictImports(
        {
          regex: `^(\\.\\./)+(${upward.join('|')})/`,
          message: 'Imports go from a higher row to a lower one.',
        },
        {
          regex: `^(\\.\\./)+(${others.join('|')})/(?!(index|internal)\\.js$)`,
          message: "Import another folder's index.js or internal.js.",
        },
        { regex: '^(@oclif/|chalk$|ora$)', message: 'The library has no user interface.' },
      ),
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['exit', 'exitCode', 'stdout', 'stderr'].map((property) => ({
          object: 'process',
          property,
          message: 'The library never prints or exits.',
        })),
      ],
    },
  };
}

const throughIndex = {
  regex: '/lib/[^/]+/(?!(index|internal)\\.js$)',
  message: "Import a library folder's index.js or internal.js.",
};

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'no-control-regex': 'off' } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { sundry: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'sundry/no-import-cycle': 'error',
    },
  },
  { files: ['src/commands/**'], rules: restrictImports(throughIndex) },
  {
    files: ['src/cli/**'],
    rules: restrictImports(throughIndex, {
      regex: '/commands/',
      message: 'Commands import cli, never the reverse.',
    }),
  },
  rows.flatMap((names, row) => names.map((folder) => libraryRules(folder, row))),
);
