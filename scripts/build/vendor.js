// Each package that the source imports is bundled once, into dist/vendor, for both the commands and the library.
import { readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { buildChunks, standIn } from './chunk.js';

/** The packages that were met, by how they are imported. */
const met = new Map();

const chunkOf = (specifier) => `vendor/${specifier.replaceAll(/[^\w-]+/g, '_')}`;

export const isPackage = (specifier) => /^[@\w]/.test(specifier) && !isBuiltin(specifier);

/** Node's own view of the exports, so that the bundle and the source agree about CommonJS. */
async function exportsOf(specifier) {
  if (!met.has(specifier)) {
    const isName = (key) => /^(?!__esModule$)[\w$]+$/.test(key);
    met.set(
      specifier,
      import(specifier).then((module) => Object.keys(module).filter(isName)),
    );
  }
  return met.get(specifier);
}

/** The ES module, below dist, that the library imports in a package's place. */
export async function vendorModule(specifier) {
  await exportsOf(specifier);
  return `${chunkOf(specifier)}.js`;
}

const importsOnlyNames = (file, specifier) =>
  !readFileSync(file, 'utf8')
    .match(/^import (?!type )[^;]*;/gm)
    .some((line) => line.endsWith(`'${specifier}';`) && !line.startsWith('import {'));

/** Has chunks load each package from its own: at the first use of a name, or else when the importer starts. */
export const useVendorChunks = {
  name: 'use-vendor-chunks',
  setup(build) {
    build.onResolve({ filter: /^[@\w]/ }, async ({ path, importer, kind }) => {
      if (!isPackage(path)) return undefined;
      if (kind !== 'import-statement' || !importsOnlyNames(importer, path))
        return { path, namespace: 'vendor', sideEffects: false };
      await exportsOf(path);
      return { path: chunkOf(path), external: true, sideEffects: false };
    });
    build.onLoad({ filter: /./, namespace: 'vendor' }, async ({ path }) => ({
      contents: standIn(await exportsOf(path), `loadChunk('${chunkOf(path)}')`),
    }));
  },
};

/** Writes the packages that were met. Returns the files that went in. */
export async function writeVendors() {
  const sources = new Map(
    [...met.keys()].map((name) => [chunkOf(name), `import * as all from '${name}'; module.exports = all;`]),
  );
  // A package's CommonJS build may require its own files by names that esbuild cannot follow.
  const files = await buildChunks(sources, { minifySyntax: true, mainFields: ['module', 'main'] });
  for (const specifier of met.keys()) {
    const name = chunkOf(specifier);
    const module = standIn(await exportsOf(specifier), 'chunk');
    writeFileSync(`dist/${name}.js`, `import chunk from '../${name}.cjs';\n${module}\n`);
  }
  return files;
}
