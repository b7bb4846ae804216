import { writeFileSync } from 'node:fs';
import { Plugin, settings } from '@oclif/core';
import { root } from './sources.js';

/** Lists the commands for oclif, so that help and completion need not load each one. */
export async function writeManifest() {
  settings.enableAutoTranspile = false;
  const plugin = new Plugin({
    root,
    type: 'core',
    ignoreManifest: true,
    errorOnManifestCreate: true,
    respectNoCacheDefault: true,
  });
  await plugin.load();
  writeFileSync('oclif.manifest.json', JSON.stringify(plugin.manifest));
}
