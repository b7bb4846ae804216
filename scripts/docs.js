// Rewrites the generated pages from the build. With --check it only lists those that are out of date.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { root } from './build/sources.js';

process.chdir(root);
for (const generator of readdirSync('scripts/docs')) {
  const { default: generate } = await import(`./docs/${generator}`);
  const { path, text } = await generate();
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is out of date: run npm run docs`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
  }
}
