import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';

const require = createRequire(import.meta.url);
const lib = dirname(require.resolve('@oclif/core'));

/** What a command needs of oclif to declare and parse a correct line. */
const BUNDLED = /^(flags|args|cache|parser\/(index|parse|validate)|util\/util)\.js$/;

/** The base command replaces all that oclif's class does at run time, and keeps only its fields. */
const FACADE = `
  export class Command {
    static args = {};
    constructor(argv, config) { this.argv = argv; this.config = config; this.id = this.constructor.id; }
  }
  export * as Flags from './flags.js';
  export * as Args from './args.js';
  export * as Parser from './parser/index.js';`;

/** The debug logger is created for every command, and we never write to it. */
const SILENT_LOGGER = 'exports.makeDebug = () => () => {};';

/** The files of oclif that the bundled ones import and seldom use. */
const deferredFiles = new Set();

/** A module that loads the real one on first use. */
function deferred(target) {
  if (!target.startsWith('node:')) deferredFiles.add(target);
  const real = target.startsWith('node:')
    ? `process.getBuiltinModule('${target}')`
    : `loadChunk('bundle/oclif').files['${target}']()`;
  return `module.exports = new Proxy({}, { get: (_, key) => key === '__esModule' || ${real}[key] });`;
}

/** The entry of the chunk that holds all of oclif, for what was deferred and for completion. */
export function fullOclifSource() {
  const plugin = join(dirname(require.resolve('@oclif/plugin-autocomplete')), 'commands/autocomplete');
  const load = (folder, file) => `require(${JSON.stringify(join(folder, file))})`;
  const files = [...deferredFiles].sort().map((file) => `'${file}': () => ${load(lib, file)}`);
  const commands = ['index', 'script', 'create'].map(
    (name) => `${name}: ${load(plugin, `${name}.js`)}.default`,
  );
  return `export const files = { ${files.join(', ')} };
    export const complete = (root, argv) =>
      require('./src/cli/launch/completion.ts').runCompletion({ ${commands.join(', ')} }, root, argv);`;
}

/** Bundles oclif's flags and parser, and leaves the rest of it to be loaded if it is ever used. */
export const slimOclif = {
  name: 'slim-oclif',
  setup(build) {
    const virtual = (path, contents) => ({ path, namespace: 'oclif', pluginData: contents });
    build.onResolve({ filter: /^@oclif\/core$/ }, () => virtual('facade', FACADE));
    build.onResolve({ filter: /^@oclif\/core\/package\.json$/ }, ({ path }) =>
      virtual('version', `exports.version = '${require(path).version}';`),
    );
    build.onResolve({ filter: /^(\.|node:readline$)/ }, ({ path, importer }) => {
      if (!importer.startsWith(lib)) return undefined;
      const target = path.startsWith('.')
        ? relative(lib, createRequire(importer).resolve(path)).replaceAll('\\', '/')
        : path;
      if (BUNDLED.test(target)) return undefined;
      return virtual(target, target === 'logger.js' ? SILENT_LOGGER : deferred(target));
    });
    build.onLoad({ filter: /./, namespace: 'oclif' }, ({ pluginData }) => ({
      contents: pluginData,
      resolveDir: lib,
    }));
  },
};
