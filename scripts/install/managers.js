// The package managers and runtimes. Each function gives the words that install a project and that run its scripts.
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { root } from '../build/sources.js';
import { base, folder, run, runOnline } from './workshop.js';

const { platform, arch } = process;

/** Exact, so that a new release of theirs cannot fail one of ours. Their main packages only install these. */
const RUNTIMES = {
  bun: {
    name: `@oven/bun-${platform}-${arch.replace('arm64', 'aarch64')}`,
    version: '1.5.0',
    path: 'bin/bun',
  },
  deno: {
    name: `@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`,
    version: '2.9.6',
    path: 'deno',
  },
};

export const npmInstall = ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund'];

/** Returns the path of the program. */
export function installRuntime(runtime) {
  const { name, version, path } = RUNTIMES[runtime];
  const program = join(base, `${runtime}-runtime/node_modules`, name, path);
  if (!existsSync(program))
    runOnline(folder(`${runtime}-runtime`), [...npmInstall, '--ignore-scripts', `${name}@${version}`]);
  return program;
}

/** Each keeps its cache in the temporary folder, asks the registry that npm does, and calls nobody else. */
export function variablesFor(program) {
  const registry = run(base, ['npm', 'config', 'get', 'registry']).replace(/\/$/, '');
  const cache = (name) => join(base, 'caches', name);
  return {
    PATH: program ? dirname(program) + delimiter + process.env.PATH : process.env.PATH,
    NO_COLOR: '1',
    DO_NOT_TRACK: '1',
    npm_config_registry: registry,
    npm_config_update_notifier: 'false',
    XDG_CACHE_HOME: cache('xdg'),
    BUN_INSTALL_CACHE_DIR: cache('bun'),
    DENO_DIR: cache('deno'),
    DENO_NO_UPDATE_CHECK: '1',
  };
}

const ours = (path) => [process.execPath, join(root, 'node_modules', path)];

export const managers = {
  npm: () => ({ install: npmInstall, run: ['npm', 'run'] }),
  pnpm() {
    const pnpm = ours('pnpm/bin/pnpm.cjs');
    return {
      install: [...pnpm, 'install', '--no-frozen-lockfile', '--store-dir', join(base, 'caches/pnpm')],
      run: [...pnpm, 'run'],
    };
  },
  yarn1() {
    const yarn = ours('yarn/bin/yarn.js');
    const env = {
      YARN_REGISTRY: variablesFor().npm_config_registry,
      YARN_CACHE_FOLDER: join(base, 'caches/yarn1'),
      YARN_DISABLE_SELF_UPDATE_CHECK: 'true',
    };
    return { install: [...yarn, 'install', '--non-interactive'], run: [...yarn, 'run'], env };
  },
  yarn4() {
    const yarn = ours('@yarnpkg/cli-dist/bin/yarn.js');
    const registry = variablesFor().npm_config_registry;
    const settings = {
      nodeLinker: 'pnp',
      enableImmutableInstalls: false,
      enableHardenedMode: false,
      enableTelemetry: false,
      globalFolder: join(base, 'caches/yarn4'),
      npmRegistryServer: registry,
      unsafeHttpWhitelist: [new URL(registry).hostname],
      httpsProxy: process.env.https_proxy ?? process.env.HTTPS_PROXY,
    };
    const files = { 'yarn.lock': '', '.yarnrc.yml': JSON.stringify(settings) };
    return { install: [...yarn, 'install'], run: [...yarn, 'run'], files, runtime: 'pnp' };
  },
  bun() {
    const bun = installRuntime('bun');
    return { install: [bun, 'install'], run: [bun, '--bun', 'run'], program: bun, runtime: 'bun' };
  },
  deno() {
    const deno = installRuntime('deno');
    // Deno installs no tarball.
    return { install: npmInstall, run: [deno, 'task'], program: deno, runtime: 'deno' };
  },
};
