import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix, relative } from 'node:path';
import { build } from 'esbuild';
import { builtFacts, manifest, root, sourceFiles } from './sources.js';
import { isPackage, vendorModule } from './vendor.js';

const isBundled = (path) => isPackage(path) && !(path.split('/')[0] in manifest.dependencies);

/** Leaves every import as it is, but for those that reach a package that users do not install. */
const importVendors = {
  name: 'import-vendors',
  setup(build) {
    build.onResolve({ filter: /./ }, async ({ path, kind, resolveDir }) => {
      if (kind === 'entry-point') return undefined;
      const folder = relative(`${root}src`, resolveDir).replaceAll('\\', '/');
      if (!isBundled(path) || path === '@oclif/core') return { path, external: true };
      return { path: posix.relative(folder, await vendorModule(path)), external: true };
    });
  },
};

const ES_MODULES = { format: 'esm', platform: 'node', target: 'node20', bundle: true, define: builtFacts() };

/** Compiles each source file on its own, for the manifest and the docs. None of it is shipped. */
export async function compileModules() {
  await build({
    ...ES_MODULES,
    entryPoints: sourceFiles(),
    outdir: 'dist',
    outbase: 'src',
    plugins: [importVendors],
  });
}

/** The library takes its packages, and the shell its commands and tools, from the command line's chunks. */
const shareChunks = {
  name: 'share-chunks',
  setup(build) {
    build.onResolve({ filter: /^[@\w]/ }, async ({ path }) => ({
      path: isBundled(path) ? `../${await vendorModule(path)}` : path,
      external: true,
    }));
    build.onResolve({ filter: /\/bundle\/launch\.cjs$/ }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /launch[\\/]inside\.ts$/ }, async () => {
      const names = Object.keys(await import('../../dist/cli/launch/inside.js'));
      const core = "launcher.loadChunk('bundle/core')['./src/cli/launch/inside.ts']";
      const functions = names.map((name) => `export const ${name} = (...args) => ${core}.${name}(...args);`);
      return { contents: `import launcher from '../bundle/launch.cjs';\n${functions.join('\n')}` };
    });
  },
};

/** Bundles what programs import into dist/library, as ES modules that share their common parts. */
export async function bundleLibrary() {
  const entries = Object.entries(manifest.exports).filter(([, { types }]) => types);
  await build({
    ...ES_MODULES,
    entryPoints: entries.map(([name, { types }]) => ({
      in: types.replace(/dist(.*)d\.ts$/, 'src$1ts'),
      out: posix.basename(name),
    })),
    outdir: 'dist/library',
    splitting: true,
    chunkNames: 'part-[hash]',
    minifyWhitespace: true,
    lineLimit: 200,
    plugins: [shareChunks],
  });
}

/** Writes the declarations that the library's entries lead to. */
export function writeDeclarations() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });

  const reached = new Set(
    Object.values(manifest.exports).flatMap(({ types }) => (types ? posix.normalize(types) : [])),
  );
  for (const file of reached) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(
      /(?:from |import ?\(?)["'](\.[^"']*)\.js["']/g,
    ))
      reached.add(posix.join(file, '..', `${path}.d.ts`));
  }
  for (const name of readdirSync('dist', { recursive: true })) {
    const file = `dist/${name.replaceAll('\\', '/')}`;
    if (file.endsWith('.d.ts') && !reached.has(file)) rmSync(file);
  }
}
