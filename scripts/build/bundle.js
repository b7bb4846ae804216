import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { slimOclif } from './slim-oclif.js';
import { builtFacts, commandFiles, root, sourceFiles, toolNames } from './sources.js';

const common = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  metafile: true,
  legalComments: 'none',
};

/** CommonJS has no import.meta. A file name serves `createRequire`, which is all that bundled source uses it for. */
const importMeta = { 'import.meta.url': '__filename' };

/** A chunk is one function expression, which src/cli/launch/chunks.ts compiles through the code cache. */
const chunk = {
  ...common,
  outdir: 'dist/bundle',
  define: { ...importMeta, ...builtFacts() },
  minifyWhitespace: true,
  // A script compiled from a code cache cannot call import().
  supported: { 'dynamic-import': false },
  banner: {
    js: '(function (module, require, loadChunk, __filename) {"use strict"; const hostRequire = require;',
  },
  footer: { js: '})' },
};

/** Serves entry points that exist only as text. */
function generatedEntries(sources) {
  return {
    name: 'generated-entries',
    setup(build) {
      build.onResolve({ filter: /^entry:/ }, ({ path }) => ({
        path: path.slice('entry:'.length),
        namespace: 'entry',
      }));
      build.onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
        contents: sources.get(path),
        resolveDir: root,
      }));
    },
  };
}

async function buildChunks(sources, plugins = []) {
  const entryPoints = [...sources.keys()].map((name) => ({ in: `entry:${name}`, out: name }));
  const result = await build({ ...chunk, entryPoints, plugins: [generatedEntries(sources), ...plugins] });
  // esbuild escapes strings and names, but leaves regular expressions as they are.
  const odd = Object.keys(result.metafile.outputs).find((file) => !isAscii(readFileSync(file)));
  if (odd) throw new Error(`${odd} is not ASCII: write its regular expressions with \\u escapes`);
  return result;
}

/** Moves each dependency into a chunk of its own, shared by the commands, and adds its source to `sources`. */
function splitDependencies(sources) {
  return {
    name: 'split-dependencies',
    setup(build) {
      build.onResolve({ filter: /^[@\w]/ }, ({ path }) =>
        isBuiltin(path) ? undefined : { path, namespace: 'vendor', sideEffects: false },
      );
      build.onLoad({ filter: /./, namespace: 'vendor' }, async ({ path }) => {
        const name = `vendor/${path.replaceAll(/[^\w-]+/g, '_')}`;
        // Node's own view of the exports, so that the bundle and the plain library agree about CommonJS.
        const exports = Object.keys(await import(path)).filter((key) => /^(?!__esModule$)[\w$]+$/.test(key));
        sources.set(name, `export { ${exports.join(', ')} } from '${path}';`);
        const bindings = exports.map(
          (key) => `const _${key} = /* @__PURE__ */ pick('${key}'); export { _${key} as ${key} };`,
        );
        return { contents: `const pick = (key) => loadChunk('${name}')[key];\n${bindings.join('\n')}` };
      });
    },
  };
}

/** Bundles the launcher, a chunk for each command and dependency, and the workers. Returns the files that went in. */
export async function bundleCli() {
  const commands = commandFiles();
  const commandSources = new Map(
    [...commands].map(([id, file]) => [
      `commands/${id.replaceAll(':', '-')}`,
      `import Command from './${file}';
       import { start } from './src/cli/launch/start.ts';
       export const main = (argv) => start(Command, '${id}', argv);`,
    ]),
  );
  for (const name of toolNames()) {
    commandSources.set(
      `tools/${name}`,
      `import tool from './src/cli/tools/${name}.ts';
       import { runTool } from './src/cli/translate/run.ts';
       export { tool };
       export const main = (argv, runCommand) => runTool('${name}', tool, argv, runCommand);`,
    );
  }
  const vendorSources = new Map();
  const workers = sourceFiles().filter((file) => file.endsWith('.worker.ts'));

  const results = [
    await buildChunks(commandSources, [slimOclif, splitDependencies(vendorSources)]),
    await buildChunks(vendorSources),
    await build({
      ...common,
      entryPoints: ['src/cli/launch/launch.ts'],
      outfile: 'dist/bundle/launch.cjs',
      define: { ...importMeta, ...builtFacts() },
    }),
    await build({
      ...common,
      entryPoints: workers.map((file) => ({ in: file, out: basename(file, '.worker.ts') })),
      outdir: 'dist/workers',
      outExtension: { '.js': '.cjs' },
      define: importMeta,
    }),
  ];
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
