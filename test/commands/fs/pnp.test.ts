import { realpathSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../../support/fs.js';
import { bin, root, run } from '../../support/process.js';

test("the file commands see the real paths under Yarn's Plug'n'Play", async () => {
  const { dir, options, sh, list } = workspace(
    'echo {} >package.json; touch yarn.lock; mkdir -p w/far/in w/built/js; cd w; echo far >far/f; echo near >f; touch built/js/a; ln -s far/in link',
  );
  const env = {
    ...options.env,
    YARN_ENABLE_NETWORK: '0',
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
  };
  const yarn = `${root}node_modules/@yarnpkg/cli-dist/bin/yarn.js`;
  expect(await run(process.execPath, [yarn, 'install'], { cwd: dir, env })).toMatchObject({ status: 0 });

  const script = `sundry cp -r built copy; sundry mv copy moved; sundry rm -rf built f/
    sundry realpath link/.. link/../new; sundry cat link/../f; sundry rm link/../f
    sundry ln -s ./f dotted; sundry ln -s . here; sundry cp -P dotted again; echo x | sundry fs cp - dotted`;
  const result = await run(process.execPath, ['-r', `${dir}/.pnp.cjs`, bin, 'sh', '-ec', script], {
    cwd: `${dir}/w`,
    env,
  });
  const far = `${realpathSync(dir)}/w/far`;
  expect(result).toMatchObject({ status: 0, stdout: `${far}\n${far}/new\nfar\n`, stderr: '' });
  expect(list('w').join(' ')).toBe('again dotted f far/ far/in/ here link moved/ moved/js/ moved/js/a');
  expect(sh('cd w; readlink dotted here again; cat f')).toBe('./f\n.\n./f\nx\n');
});
