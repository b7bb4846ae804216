// Builds dist/. With --no-types it skips tsc, which takes most of the time.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { bundleCli } from './build/bundle.js';
import { writeManifest } from './build/manifest.js';
import { writeNotices } from './build/notices.js';
import { builtFacts, root, sourceFiles } from './build/sources.js';
import { writeWasm } from './build/wasm.js';

process.chdir(root);
rmSync('dist', { recursive: true, force: true });
rmSync('oclif.manifest.json', { force: true });

await build({
  entryPoints: sourceFiles(),
  outdir: 'dist',
  outbase: 'src',
  format: 'esm',
  target: 'node20',
  define: builtFacts(),
});
const [bundledFiles] = await Promise.all([bundleCli(), writeManifest()]);
writeNotices([...bundledFiles, ...writeWasm()]);

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: 'inherit' });
}
