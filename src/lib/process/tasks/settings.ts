import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { environment, homeFolder, readText, splitLines } from '../../io/index.js';

/** The settings of npm's that change how a script runs. */
export interface NpmSettings {
  shell: string | undefined;
  nodeOptions: string | undefined;
  /** Pre and post scripts are left out. */
  ignoreScripts: boolean;
}

function fromVariables(key: string): string | undefined {
  const name = `npm_config_${key.replaceAll('-', '_')}`;
  return environment()[name] || environment()[name.toUpperCase()] || undefined;
}

function readValue(text: string): string {
  const quoted = /^(["'])(.*)\1$/.exec(text)?.[2];
  return (quoted ?? text.replace(/\s*[;#].*/, ''))
    .replace(/\\(["\\])/g, '$1')
    .replace(/\$\{(\w+)\}/g, (whole, name: string) => environment()[name] ?? whole);
}

async function readNpmrc(path: string): Promise<Map<string, string>> {
  const lines = existsSync(path) ? splitLines(await readText(path).catch(() => '')) : [];
  const pairs = lines.flatMap((line): [string, string][] => {
    const [, key, value = 'true'] = /^([\w-]+)\s*(?:=\s*(.*))?$/.exec(line.trim()) ?? [];
    return key === undefined ? [] : [[key, readValue(value)]];
  });
  return new Map(pairs);
}

/** As npm ranks them: its variables, then the project's .npmrc, then the user's. */
export async function readNpmSettings(folder: string): Promise<NpmSettings> {
  const project = await readNpmrc(join(folder, '.npmrc'));
  const user = await readNpmrc(fromVariables('userconfig') ?? join(homeFolder(), '.npmrc'));
  const get = (key: string): string | undefined => {
    const value = fromVariables(key) ?? project.get(key) ?? user.get(key);
    return value === '' || value === 'null' ? undefined : value;
  };
  return {
    shell: get('script-shell'),
    nodeOptions: get('node-options'),
    ignoreScripts: get('ignore-scripts') === 'true',
  };
}
