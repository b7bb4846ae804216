// Builds dist/. With --no-types it skips tsc, which takes most of the time.
import { rmSync } from 'node:fs';
import { bundleCli } from './build/bundle.js';
import { writeDeclarations } from './build/declarations.js';
import { bundleLibrary, compileModules } from './build/library.js';
import { writeManifest } from './build/manifest.js';
import { writeParts } from './build/parts.js';
import { root } from './build/sources.js';
import { writeVendors } from './build/vendor.js';
import { assembleWasm, writeWasm } from './build/wasm.js';

process.chdir(root);
rmSync('dist', { recursive: true, force: true });
rmSync('oclif.manifest.json', { force: true });

await compileModules();
await assembleWasm();
const bundledFiles = [...(await writeVendors()), ...writeWasm(), ...(await bundleCli())];
await bundleLibrary();
writeParts(bundledFiles);
await writeManifest();
if (!process.argv.includes('--no-types')) await writeDeclarations();
