import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** Writes the licence of each package that has code in a bundle. */
export function writeNotices(bundledFiles) {
  const folders = new Set(bundledFiles.map((file) => /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0]));
  const notices = [...folders].filter(Boolean).map(notice).sort();
  const heading = 'The files in bundle/, vendor/, wasm/ and workers/ hold code from these packages.';
  writeFileSync(
    'dist/THIRD-PARTY-NOTICES.txt',
    `${[heading, ...notices].join(`\n\n${'-'.repeat(72)}\n\n`)}\n`,
  );
}
