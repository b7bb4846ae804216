import { readdirSync, readFileSync } from 'node:fs';
import { root } from '../../../support/process.js';

/** The text of every script in the project. */
export const scripts = ['examples', 'bench/programs', 'test/fixtures/script'].flatMap((folder) =>
  readdirSync(root + folder)
    .filter((name) => name.endsWith('.grs'))
    .map((name) => readFileSync(`${root}${folder}/${name}`, 'utf8')),
);
