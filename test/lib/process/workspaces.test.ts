import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listWorkspaces, runTasks } from '../../../src/lib/process/index.js';
import { savedForms, tempDir } from '../../support/files.js';
import { root, run } from '../../support/process.js';

/** A project with a package in `p/NAME` for each entry, whose `needs` are short for workspace dependencies. */
function monorepo(members, files = { 'package.json': '{"name":"top","workspaces":["p/*"]}' }) {
  const manifests = Object.entries(members).map(([folder, { needs = [], ...manifest }]) => {
    const dependencies = Object.fromEntries(needs.map((name) => [name, 'workspace:*']));
    return [
      `p/${folder}/package.json`,
      JSON.stringify({ name: folder, version: '1.0.0', dependencies, ...manifest }),
    ];
  });
  return tempDir({ ...files, ...Object.fromEntries(manifests) });
}

const pnpmFiles = (more = '') => ({
  'package.json': '{}',
  'pnpm-workspace.yaml': `packages: [p/*]\n${more}`,
});
const names = async (cwd, filter) =>
  (await listWorkspaces({ cwd, filter })).map(({ name }) => name).join(' ');
const read = (cwd, name = 'log') => readFileSync(join(cwd, name), 'utf8').trim().replaceAll('\n', ' ');
const after = (file) => `until [ -e ../../${file} ]; do sleep 0.01; done`;
const LOG = 'echo $npm_package_name:$npm_lifecycle_event >> ../../log';

describe('finding workspaces', () => {
  const members = {
    'p/a/package.json': '{}',
    'p/a/deep/package.json': '{}',
    'p/a/node_modules/x/package.json': '{}',
    'p/b/package.json': '{}',
    'p/.hidden/package.json': '{}',
    'p/empty/file': '',
  };

  test.for([
    [{ 'package.json': '{"workspaces":["./p/*/"]}' }, 'p/a p/b'],
    [{ 'package.json': '{"workspaces":{"packages":["p/**"]}}' }, 'p/a p/a/deep p/b'],
    [{ 'package.json': '{"workspaces":["p/**","!p/a/**","p/a/deep","."]}' }, 'p/a/deep p/b'],
    [{ 'pnpm-workspace.yaml': 'packages:\n  - "!**/a/**" # never\n  - p/**\n' }, 'p/b'],
    [{ 'pnpm-workspace.yaml': 'catalog: {}', 'package.json': '{"workspaces":["p/b"]}' }, 'p/b'],
  ])('%j', async ([files, found]) =>
    expect(await names(join(tempDir({ ...members, ...files }), 'p/a/deep'))).toBe(found),
  );

  test('pnpm-workspace.yaml is read however it was saved', async () => {
    for (const content of Object.values(savedForms('packages:\n  - p/b\n')))
      expect(await names(tempDir({ ...members, 'pnpm-workspace.yaml': content }))).toBe('p/b');
  });

  test.for([
    [{ 'package.json': '{}' }, /there are no workspaces in/],
    [{ 'package.json': '{"workspaces":"p/*"}' }, /'workspaces' in '.*' is not a list of globs/],
    [{ 'pnpm-workspace.yaml': 'packages:\n  - "p/*\n' }, /is not YAML: .* at line \d/],
    [{ 'package.json': '{"workspaces":["p"]}', 'p/package.json': '{,' }, /p\/package\.json', line 1/],
  ])('%j is an error', ([files, message]) => expect(names(tempDir(files))).rejects.toThrow(message));
});

describe('a dependency is a workspace', () => {
  const dependenciesOf = async (spec, files, key = 'core') => {
    const cwd = monorepo({ app: { devDependencies: { [key]: spec } }, core: { version: '2.1.0' } }, files);
    return (await listWorkspaces({ cwd, filter: ['app'] }))[0].dependencies;
  };

  test.for([
    '*',
    '2.1.0',
    '^2.0.0',
    '>=1 <3',
    'workspace:^',
    'workspace:p/core',
    'file:../core',
    'link:../core',
  ])('as %s', async (spec) => expect(await dependenciesOf(spec)).toEqual(['core']));
  test.for(['^1.0.0', 'latest', 'npm:other@2', 'github:a/core', 'catalog:'])('but not as %s', async (spec) =>
    expect(await dependenciesOf(spec)).toEqual([]),
  );
  test('under another name', async () =>
    expect(await dependenciesOf('workspace:core@*', undefined, 'alias')).toEqual(['core']));
  test('by a plain range only if pnpm is told to link it', async () => {
    expect(await dependenciesOf('^2.0.0', pnpmFiles())).toEqual([]);
    expect(await dependenciesOf('^2.0.0', pnpmFiles('linkWorkspacePackages: deep'))).toEqual(['core']);
    const npmrc = { ...pnpmFiles(), '.npmrc': 'link-workspace-packages=true' };
    expect(await dependenciesOf('^2.0.0', npmrc)).toEqual(['core']);
  });
});

describe('the choice and the order', () => {
  const scripts = { t: 'echo $npm_package_name >> ../../log' };
  const members = {
    app: { needs: ['@s/ui', 'util'], scripts },
    cli: { needs: ['@s/core'], scripts },
    core: { name: '@s/core', needs: ['util'], scripts },
    docs: { scripts },
    ui: { name: '@s/ui', needs: ['@s/core'], scripts },
    util: { scripts },
    x: { needs: ['y'], scripts },
    y: { needs: ['z', 'util'], scripts },
    z: { needs: ['x'], scripts },
  };

  test.for([
    [[]],
    [['app...', '!util']],
    [['...^core', './p/d*']],
    [['...@s/u*...']],
    [['{p/y}^...', 'cli']],
  ])('are those of pnpm for %j', async ([filter]) => {
    const cwd = monorepo(members, pnpmFiles());
    const flags = ['-r', '--workspace-concurrency=1', ...filter.flatMap((text) => ['--filter', text])];
    const env = { HOME: tempDir(), npm_config_update_notifier: 'false' };
    await run(join(root, 'node_modules/.bin/pnpm'), [...flags, 'run', 't'], { cwd, env });
    expect(await names(cwd, filter)).toBe(read(cwd));
  });

  test('hold through a workspace that is not chosen', async () =>
    expect(await names(monorepo(members), ['app', 'core'])).toBe('@s/core app'));

  test('a cycle is named, and still follows what it depends on', async () => {
    const cwd = monorepo({
      a: { needs: ['b', 'y'] },
      b: { needs: ['a'] },
      y: { needs: ['z'] },
      z: { needs: ['y'] },
    });
    const warnings = [];
    const listed = await listWorkspaces({ cwd, onWarning: (text) => warnings.push(text.split(': ')[1]) });
    expect(listed.map(({ name }) => name)).toEqual(['y', 'z', 'a', 'b']);
    expect(warnings).toEqual(["'y', 'z'", "'a', 'b'"]);
  });

  test('the root is left out, unless it is named or needed', async () => {
    const top = { name: 'top', workspaces: ['p/*'], devDependencies: { a: '*' } };
    const cwd = monorepo({ a: {}, demo: { needs: ['top'] } }, { 'package.json': JSON.stringify(top) });
    const chosen = await Promise.all(
      [[], ['*'], ['...a'], ['./**'], ['.'], ['demo...']].map((f) => names(cwd, f)),
    );
    expect(chosen).toEqual(['a demo', 'a demo', 'a', 'a demo', 'top', 'a top demo']);
  });

  test('a folder starts from the working one, and may lack its dot', async () => {
    const cwd = monorepo(members);
    expect([await names(join(cwd, 'p/cli'), ['....^...', '!.']), await names(cwd, ['p/docs'])]).toEqual([
      'util @s/core',
      'docs',
    ]);
  });

  test('a filter that fits nothing is an error', async () => {
    const cwd = monorepo(members);
    await expect(names(cwd, ['app', 'dosc...'])).rejects.toMatchObject({
      code: 'ERR_UNKNOWN_WORKSPACE',
      hint: "did you mean 'docs'?",
    });
    await expect(names(cwd, ['...[origin/main]'])).rejects.toThrow(/not supported/);
    expect(await listWorkspaces({ cwd, filter: ['none'], ifPresent: true })).toEqual([]);
  });
});

describe('running in workspaces', () => {
  const outcomes = ({ tasks }) => tasks.map(({ workspace, outcome }) => `${workspace} ${outcome}`);

  test('takes each name in turn, with hooks, in those that have it', async () => {
    const cwd = monorepo({
      app: { needs: ['core'], scripts: { preb: LOG, b: LOG, t: LOG } },
      core: { scripts: { t: LOG, b: LOG } },
      docs: {},
    });
    await runTasks(['b', 't', { command: 'touch here' }], { cwd, recursive: true });
    expect(read(cwd)).toBe('core:b app:preb app:b core:t app:t');
    expect([existsSync(join(cwd, 'p/docs/here')), existsSync(join(cwd, 'here'))]).toEqual([true, false]);
    await expect(runTasks(['b', 'none'], { cwd, recursive: true })).rejects.toThrow(/has a script 'none'/);
  });

  test('overlaps what the order allows, also through one that lacks the script', async () => {
    const cwd = monorepo({
      app: { needs: ['bare'], scripts: { b: LOG } },
      bare: { needs: ['core'] },
      core: { scripts: { b: `${after('late')}; ${LOG}` } },
      early: { scripts: { b: 'true' } },
      late: { needs: ['early'], scripts: { b: `sleep 0.1; ${LOG}; touch ../../late` } },
    });
    await runTasks(['b'], { cwd, recursive: true, jobs: 5 });
    expect(read(cwd)).toBe('late:b core:b app:b');
  });

  test('can ignore the order', async () => {
    const cwd = monorepo({
      app: { needs: ['core'], scripts: { dev: 'touch ../../up' } },
      core: { scripts: { dev: after('up') } },
    });
    expect((await runTasks(['dev'], { cwd, recursive: true, ignoreOrder: true, jobs: 2 })).status).toBe(0);
  });

  test('a failure stops the rest, or with keepGoing holds back only its dependents', async () => {
    const cwd = monorepo({
      app: { needs: ['bare'], scripts: { b: 'true' } },
      bare: { needs: ['core'] },
      core: { scripts: { b: 'exit 3' } },
      docs: { scripts: { b: 'true' } },
    });
    const stopped = await runTasks(['b'], { cwd, recursive: true });
    expect(stopped).toMatchObject({ status: 3, failure: "'b' in core failed with status 3" });
    expect(outcomes(stopped)).toEqual(['core failed', 'docs skipped', 'app skipped']);
    const wentOn = await runTasks(['b'], { cwd, recursive: true, keepGoing: true, jobs: 2 });
    expect([wentOn.status, ...outcomes(wentOn)]).toEqual([3, 'core failed', 'docs succeeded', 'app skipped']);
  });
});
