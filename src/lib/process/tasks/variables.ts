import { delimiter, join, posix } from 'node:path';
import { environment } from '../../io/index.js';
import type { Variables } from '../environment.js';
import { isRecord, type Package, withAncestors } from './package.js';
import type { NpmSettings } from './settings.js';

function flatten(name: string, value: unknown): [string, string][] {
  if (value === undefined) return [];
  if (value === null || value === false) return [[name, '']];
  if (typeof value !== 'object') return [[name, typeof value === 'string' ? value : JSON.stringify(value)]];
  return Object.entries(value).flatMap(([key, member]) => flatten(`${name}_${key}`, member));
}

/** `bin` as npm sees it: by the name of each program, with paths from the package's folder. */
function listBins({ name, bin }: Package['manifest']): Record<string, string> {
  const named = typeof bin === 'string' && typeof name === 'string' ? { [name]: bin } : bin;
  const entries = Object.entries(isRecord(named) ? named : {}).flatMap(([key, path]): [string, string][] =>
    typeof path === 'string' ? [[posix.basename(key), posix.join('/', path).slice(1)]] : [],
  );
  return Object.fromEntries(entries);
}

/** What `npm run` tells each script of a package, when it is started in the folder `from`. */
export function packageVariables(pkg: Package, settings: NpmSettings, from: string): Variables {
  const { name, version, config, engines } = pkg.manifest;
  const binFolders = withAncestors(pkg.folder).map((folder) => join(folder, 'node_modules', '.bin'));
  return {
    ...Object.fromEntries(
      flatten('npm_package', { name, version, config, engines, bin: listBins(pkg.manifest) }),
    ),
    ...(settings.nodeOptions && { NODE_OPTIONS: settings.nodeOptions }),
    npm_package_json: pkg.path,
    npm_config_local_prefix: pkg.folder,
    npm_node_execpath: process.execPath,
    NODE: process.execPath,
    INIT_CWD: from,
    PATH: [...binFolders, environment().PATH].filter(Boolean).join(delimiter),
  };
}
