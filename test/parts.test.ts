import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describePackage } from '../scripts/build/parts.js';
import { tempDir } from './support/files.js';
import { root } from './support/process.js';

const read = (path) => readFileSync(root + path, 'utf8');
const { components, metadata } = JSON.parse(read('dist/sundry.cdx.json'));
const listed = components.map(({ group, name, version }) => [group ? `${group}/${name}` : name, version]);

test('the list of parts has the version of each that the lock file has', () => {
  const locked = Object.entries(JSON.parse(read('package-lock.json')).packages).map(([path, { version }]) => [
    path.split('node_modules/').at(-1),
    version,
  ]);
  expect(locked).toEqual(expect.arrayContaining(listed));
  expect(metadata.component.purl).toBe(`pkg:npm/sundry@${JSON.parse(read('package.json')).version}`);
});

test('it has every package with code in a chunk or a codec, and no tool of the tests', () => {
  const chunks = readdirSync(`${root}dist`, { recursive: true }).filter((name) => name.endsWith('.cjs'));
  // esbuild labels each CommonJS file with its path.
  const labels = chunks.flatMap((name) => [
    ...read(`dist/${name}`).matchAll(/\(\{"[^"]*node_modules\/((?:@[^/]+\/)?[^/"]+)\/[^"]+"\(/g),
  ]);
  const names = listed.map(([name]) => name);
  expect(labels.length).toBeGreaterThan(50);
  expect(names).toEqual(expect.arrayContaining(labels.map(([, name]) => name)));
  expect(names).toEqual(expect.arrayContaining(['jose', 'xz-decompress', '@bokuweb/zstd-wasm']));
  expect(names.filter((name) => ['vitest', 'zx', 'openpgp'].includes(name))).toEqual([]);
});

test('the notices give the terms of each part', () => {
  const sections = read('dist/THIRD-PARTY-NOTICES.txt')
    .split(`${'-'.repeat(72)}\n\n`)
    .slice(1);
  expect(sections.map((text) => text.split(' ', 2))).toEqual(listed);
  expect(sections.filter((text) => !/permission|redistribut|licensed? |public domain/i.test(text))).toEqual(
    [],
  );
});

test('a package without a licence stops the build', () => {
  const folder = tempDir({ 'package.json': '{"name":"bare","version":"1.0.0","license":"MIT"}' });
  expect(() => describePackage(folder)).toThrow('bare is bundled without a licence');
});
