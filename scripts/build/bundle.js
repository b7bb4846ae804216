// The command line's chunks: one for each command and tool, and the core that they all share.
import { basename, posix, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildChunks, standIn } from './chunk.js';
import { fullOclifSource, slimOclif } from './slim-oclif.js';
import { commandFiles, root, sourceFiles, toolNames } from './sources.js';
import { useVendorChunks } from './vendor.js';

/** These files, and all that they import, are the core. */
const CORE_ENTRIES = ['base-command', 'flags', 'launch/main', 'launch/inside'].map(
  (name) => `src/cli/${name}.ts`,
);
const OCLIF = '@oclif/core';

/**
 * Large parts that some commands reach only by `import()`, and seldom. Reading a chunk takes time even if its code
 * never runs, so these get their own. A part has its own copy of every class outside the core, which is why a
 * script, that may catch any of them, gets none.
 */
const PARTS = new Map([
  ['src/lib/archive/index.ts', 'bundle/parts/archive'],
  ['src/lib/archive/internal.ts', 'bundle/parts/codecs'],
  ['src/lib/fetch/index.ts', 'bundle/parts/fetch'],
  ['src/cli/process/decrypter.ts', 'bundle/parts/decrypter'],
]);
const SCRIPT_CHUNK = 'bundle/commands/run';

const sourceOf = ({ path, resolveDir }) =>
  posix.join(relative(root, resolveDir).replaceAll('\\', '/'), path).replace(/\.js$/, '.ts');

const useParts = {
  name: 'use-parts',
  setup(build) {
    build.onResolve({ filter: /^\./ }, (args) => {
      const chunk = args.kind === 'dynamic-import' && PARTS.get(sourceOf(args));
      return chunk ? { path: chunk, namespace: 'part' } : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'part' }, ({ path }) => ({
      contents: `module.exports = loadChunk('${path}');`,
    }));
  },
};

/** Has chunks take the core's files from its chunk. `used` gathers the ones that they ask for. */
function useCore(coreFiles, used) {
  return {
    name: 'use-core',
    setup(build) {
      build.onResolve({ filter: /^\.|^@oclif\/core$/ }, (args) => {
        const file = args.path === OCLIF ? OCLIF : sourceOf(args);
        return file === OCLIF || coreFiles.has(file)
          ? { path: file, namespace: 'core', sideEffects: false }
          : undefined;
      });
      build.onLoad({ filter: /./, namespace: 'core' }, async ({ path }) => {
        const specifier = path === OCLIF ? path : `./${path}`;
        if (!used.includes(specifier)) used.push(specifier);
        const compiled = pathToFileURL(root + path.replace(/^src(.*)ts$/, 'dist$1js'));
        const exports =
          path === OCLIF ? ['Args', 'Command', 'Flags', 'Parser'] : Object.keys(await import(compiled));
        return { contents: standIn(exports, `loadChunk('bundle/core')[${JSON.stringify(specifier)}]`) };
      });
    },
  };
}

function entrySources() {
  const commands = [...commandFiles()].map(([id, file]) => [
    `bundle/commands/${id.replaceAll(':', '-')}`,
    { file },
  ]);
  const tools = toolNames().map((name) => [`bundle/tools/${name}`, { file: `src/cli/tools/${name}.ts` }]);
  const parts = [...PARTS].map(([file, chunk]) => [chunk, { file }]);
  return new Map([...commands, ...tools, ...parts, ['bundle/guide', { file: 'src/cli/launch/guide.ts' }]]);
}

function buildCore(specifiers, options) {
  const names = specifiers.map((specifier, index) => `m${index} as ${JSON.stringify(specifier)}`);
  const imports = specifiers.map((specifier, index) => `import * as m${index} from '${specifier}';`);
  const source = `${imports.join('\n')}\nexport { ${names.join(', ')} };`;
  return buildChunks(new Map([['bundle/core', source]]), {
    plugins: [slimOclif, useVendorChunks],
    ...options,
  });
}

/** Bundles the launcher, the chunks and the workers. Returns the files that went in. */
export async function bundleCli() {
  const coreFiles = await buildCore(
    CORE_ENTRIES.map((file) => `./${file}`),
    { write: false },
  );
  const used = ['./src/cli/launch/main.ts'];
  const plugins = [useCore(new Set(coreFiles), used), useVendorChunks];
  const sources = entrySources();
  await buildChunks(new Map([[SCRIPT_CHUNK, sources.get(SCRIPT_CHUNK)]]), { plugins });
  sources.delete(SCRIPT_CHUNK);
  await buildChunks(sources, { plugins: [useParts, ...plugins] });

  const workers = sourceFiles()
    .filter((file) => file.endsWith('.worker.ts'))
    .map((file) => [`workers/${basename(file, '.worker.ts')}`, { file }]);
  const files = await Promise.all([
    buildCore(used.sort()),
    buildChunks(new Map([['bundle/oclif', fullOclifSource()]]), { minify: true, external: ['typescript'] }),
    buildChunks(new Map([['bundle/launch', { file: 'src/cli/launch/launch.ts' }], ...workers])),
  ]);
  return files.flat();
}
