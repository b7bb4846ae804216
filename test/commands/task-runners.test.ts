// `task` and the lines of npm-run-all, started by the real npm, pnpm, Yarn 1 and Yarn 4.
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tempDir } from '../support/files.js';
import { needPeers } from '../support/peers.js';
import { bin, root, run } from '../support/process.js';

const RUNNERS = {
  npm: ['npm', 'run', '--silent'],
  pnpm: [process.execPath, join(root, 'node_modules/pnpm/bin/pnpm.cjs'), 'run', '--silent'],
  'Yarn 1': [process.execPath, join(root, 'node_modules/yarn/bin/yarn.js'), '--silent', 'run'],
  'Yarn 4': [process.execPath, join(root, 'node_modules/@yarnpkg/cli-dist/bin/yarn.js'), 'run'],
};

/** A project with the workspace `a`, and what runs one of that workspace's scripts and gives what it has logged. */
async function openProject(runner, scripts, { files = {}, manifest = {} } = {}) {
  const top = tempDir({
    'package.json': JSON.stringify({ private: true, workspaces: ['a', 'b'] }),
    'pnpm-workspace.yaml': 'packages: [a, b]',
    'yarn.lock': '',
    'a/package.json': JSON.stringify({ name: 'a', version: '1.0.0', scripts, ...manifest }),
    'bin/sundry': `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n`,
    'bin/log': '#!/bin/sh\nprintf "[%s]" "$@" >> "$LOG"\n',
    ...files,
  });
  for (const name of ['sundry', 'log']) chmodSync(join(top, 'bin', name), 0o755);
  const inherited = Object.keys(process.env).filter((name) => /^npm_/i.test(name));
  const env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    HOME: tempDir(),
    PATH: [join(top, 'bin'), process.env.PATH, join(root, 'node_modules/.bin')].join(delimiter),
    npm_config_update_notifier: 'false',
    YARN_ENABLE_NETWORK: '0',
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
  };
  const [program, ...words] = RUNNERS[runner];
  if (runner === 'Yarn 4') await run(program, [words[0], 'install'], { cwd: top, env });
  return async (name, ...args) => {
    const LOG = join(top, `${name}.log`);
    const { status, stderr } = await run(program, [...words, name, ...args], {
      cwd: join(top, 'a'),
      env: { ...env, LOG },
    });
    return { status, stderr, logged: existsSync(LOG) ? readFileSync(LOG, 'utf8') : '' };
  };
}

describe.for(Object.keys(RUNNERS))('under %s', (runner) => {
  const isNpm = runner === 'npm';

  test("hooks, arguments and the root's settings are as with the real run-s", async (context) => {
    needPeers(context, 'npm');
    const line = `run-s braces 'show -- --a b' ${isNpm ? '' : "'show {@}' -- --mode beta"}`;
    const scripts = {
      preshow: 'log pre',
      show: 'log "$npm_lifecycle_event" "$(node -p process.noDeprecation)"',
      braces: 'log ../bin/{log,none}',
      real: line,
      ours: `sundry ${line}`,
    };
    const files = { '.npmrc': 'ignore-scripts=true\nnode-options=--no-deprecation\n' };
    const runScript = await openProject(runner, scripts, { files });
    const [real, ours] = await Promise.all([runScript('real'), runScript('ours')]);
    expect(real.logged, real.stderr).toContain('[--a][b]');
    expect(ours.logged, ours.stderr).toBe(real.logged);
  });

  test('a pattern and -r leave out their own script', async (context) => {
    needPeers(context, 'npm');
    // Were it to run again, it would stop there.
    const scripts = {
      'gen:all': 'log all; mkdir once && sundry task "gen:*" && sundry task -r gen:all',
      'gen:a': 'log a',
    };
    const files = {
      'b/package.json': '{"name":"b","version":"1.0.0","scripts":{"gen:all":"log $npm_package_name"}}',
    };
    const runScript = await openProject(runner, scripts, { files });
    expect(await runScript('gen:all')).toMatchObject({ status: 0, logged: '[all][a][b]' });
  });

  test('a script that is only `sundry task` runs its body with all its arguments', async (context) => {
    needPeers(context, 'npm');
    const manifest = { sundry: { scripts: { hi: 'sundry task -q other; log $0' } } };
    const runScript = await openProject(runner, { hi: 'sundry task', other: 'log other' }, { manifest });
    const result = await runScript('hi', ...(isNpm ? ['--'] : []), 'x y', '--help');
    expect(result).toMatchObject({ status: 0, logged: '[other][hi][x y][--help]' });
  });
});
