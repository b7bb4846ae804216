import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { builtFacts, root } from './sources.js';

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

const isOurs = (file) => !/^dist\/(vendor\/|bundle\/oclif)/.test(file);

/** V8 stores and reads ASCII at one byte a character. esbuild escapes strings and names, but not patterns. */
function checkAscii(file) {
  if (!isAscii(readFileSync(file)))
    throw new Error(`${file} is not ASCII: write its regular expressions with \\u escapes`);
}

/**
 * Bundles each source, a text or `{ file }` given by its name, into the CommonJS file dist/NAME.cjs, which
 * src/cli/launch/chunks.ts can load through the code cache. Returns the files that have code in them, or with
 * `write: false` all that were read.
 */
export async function buildChunks(sources, { plugins = [], ...options } = {}) {
  const { metafile } = await build({
    entryPoints: [...sources].map(([name, source]) => ({ in: source.file ?? `entry:${name}`, out: name })),
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    metafile: true,
    legalComments: 'none',
    minifyWhitespace: true,
    // A folder's two lists may both have a name.
    logOverride: { 'duplicate-object-key': 'silent' },
    // CommonJS has no import.meta. A file name serves `createRequire`, which is all that bundled source uses it for.
    define: { 'import.meta.url': '__filename', ...builtFacts() },
    // A script compiled from a code cache cannot call import().
    supported: { 'dynamic-import': false },
    banner: { js: '"use strict";' },
    plugins: [generatedEntries(sources), ...plugins],
    ...options,
  });
  if (options.write === false) return Object.keys(metafile.inputs);
  Object.keys(metafile.outputs).filter(isOurs).forEach(checkAscii);
  return Object.values(metafile.outputs).flatMap(({ inputs }) =>
    Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0 && !/^(?!\w:)\w+:/.test(file)),
  );
}

/** A module that stands for exports which `source`, an expression, has at run time. Only those in use are read. */
export function standIn(exports, source) {
  const bindings = exports.map(
    (key) => `const _${key} = /* @__PURE__ */ pick('${key}'); export { _${key} as ${key} };`,
  );
  return `const pick = (key) => ${source}[key];\n${bindings.join('\n')}`;
}
