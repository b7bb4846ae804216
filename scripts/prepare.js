// npm runs this after an install in the checkout, before packing, and for an install from git.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!['esbuild', 'typescript', '@oclif/core'].every((name) => existsSync(`node_modules/${name}`))) {
  // A global install from git runs this without the dev dependencies, and passes its --global down to us.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|prefix|location)$/i.test(name)),
  );
  execSync('npm ci --include=dev --include=optional --ignore-scripts --global=false', {
    env,
    stdio: ['ignore', 2, 2],
  });
}
execFileSync(process.execPath, ['scripts/build.js'], { stdio: ['ignore', 2, 2] });
