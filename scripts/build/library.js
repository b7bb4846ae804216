import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix, relative } from 'node:path';
import { build } from 'esbuild';
import { builtFacts, manifest, root, sourceFiles } from './sources.js';
import { isPackage, vendorModule } from './vendor.js';

/** Leaves every import as it is, but for those by which the library reaches a package that users do not install. */
const importVendors = {
  name: 'import-vendors',
  setup(build) {
    build.onResolve({ filter: /./ }, async ({ path, kind, resolveDir }) => {
      if (kind === 'entry-point') return undefined;
      const folder = relative(`${root}src`, resolveDir).replaceAll('\\', '/');
      const isBundled =
        folder.startsWith('lib/') && isPackage(path) && !(path.split('/')[0] in manifest.dependencies);
      return { path: isBundled ? posix.relative(folder, await vendorModule(path)) : path, external: true };
    });
  },
};

/** Compiles each source file on its own. Only dist/lib is shipped: the rest serves the manifest and the docs. */
export async function compileModules() {
  await build({
    entryPoints: sourceFiles(),
    outdir: 'dist',
    outbase: 'src',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    bundle: true,
    define: builtFacts(),
    plugins: [importVendors],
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
