// Tells users whose code is in the bundles: as licence notices, and as a list for scanners.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { manifest, root } from './sources.js';

const read = (path) => readFileSync(path, 'utf8').trim();
const from = (text, start) => text.slice(text.indexOf(start));

const mit = (...holders) =>
  `${holders.map((holder) => `Copyright (c) ${holder}`).join('\n')}\n\n${from(read(`${root}LICENSE`), 'Permission')}`;

function zstdLicence() {
  const folder = packageFolder(createRequire(import.meta.url).resolve('zstddec'));
  return from(read(`${folder}/LICENSE`), 'BSD License');
}

/** Packages that ship no licence file. Their README or the head of their code names these terms and holders. */
const UNFILED = {
  '@bokuweb/zstd-wasm': () => ({ license: 'MIT AND BSD-3-Clause', texts: [mit('bokuweb'), zstdLicence()] }),
  'xz-decompress': () => ({
    texts: [
      mit('Tim Perry', 'Steve Sanderson (xzwasm)', '2020 Igalia, S.L. (walloc)'),
      'It includes XZ Embedded, by Lasse Collin and Igor Pavlov, which is in the public domain.',
    ],
  }),
};

function packageFolder(file) {
  return /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/'))?.[0];
}

/** Throws for a package whose licence is not known. */
export function describePackage(folder) {
  const { name, version, license } = JSON.parse(read(`${folder}/package.json`));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => read(`${folder}/${file}`));
  const part = { name, version, license, texts, ...(texts.length === 0 && UNFILED[name]?.()) };
  if (typeof part.license !== 'string' || part.texts.length === 0)
    throw new Error(`${name} is bundled without a licence: find it, and add it to scripts/build/parts.js`);
  return part;
}

function notices(parts) {
  const heading = 'The files in bundle/, vendor/, wasm/ and workers/ hold code from these packages.';
  const sections = parts.map(({ name, version, license, texts }) =>
    [`${name} ${version} (${license})`, ...texts].join('\n\n'),
  );
  return [heading, ...sections].join(`\n\n${'-'.repeat(72)}\n\n`);
}

function component({ name, version, license }, type = 'library') {
  const purl = `pkg:npm/${name.replace('@', '%40')}@${version}`;
  const [, group, ownName] = /^(?:(@.+)\/)?(.+)$/.exec(name);
  return { type, 'bom-ref': purl, group, name: ownName, version, purl, licenses: [{ expression: license }] };
}

/** CycloneDX 1.5. It has no time and no serial number, so that two builds give the same bytes. */
function billOfMaterials(parts) {
  const product = component(manifest, 'application');
  const components = parts.map((part) => component(part));
  return {
    bomFormat: 'CycloneDX',
    specVersion: '1.5',
    version: 1,
    metadata: { component: product },
    components,
    dependencies: [{ ref: product.purl, dependsOn: components.map(({ purl }) => purl) }],
  };
}

/** @param bundledFiles Every file that has code in a bundle. */
export function writeParts(bundledFiles) {
  const folders = new Set(bundledFiles.map(packageFolder).filter(Boolean));
  const byId = new Map(
    [...folders].map(describePackage).map((part) => [`${part.name} ${part.version}`, part]),
  );
  const parts = [...byId.keys()].sort().map((id) => byId.get(id));
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${notices(parts)}\n`);
  writeFileSync('dist/sundry.cdx.json', `${JSON.stringify(billOfMaterials(parts))}\n`);
}
