import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const pnpm = fileURLToPath(new URL('../../node_modules/.bin/pnpm', import.meta.url));

function writePackage(folder, manifest) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
}

/** Each workspace depends on one earlier one, so that they form a binary tree. */
function writeMonorepo(root, count, range) {
  writePackage(root, { private: true, workspaces: ['packages/*'] });
  for (let at = 0; at < count; at++) {
    writePackage(join(root, 'packages', `p${at}`), {
      name: `p${at}`,
      version: '1.0.0',
      dependencies: at === 0 ? {} : { [`p${Math.floor((at - 1) / 2)}`]: range },
      scripts: { build: `echo built p${at}` },
    });
  }
}

export default function* tasks({ dir, env, scale }) {
  // What `npm run bench` has set would reach both sides.
  for (const name of Object.keys(env)) if (/^npm_/i.test(name)) delete env[name];
  env.npm_config_update_notifier = 'false';

  const count = Math.max(2, Math.round(100 * scale));
  const answer = "grep -oE 'built p[0-9]+$' | sort -u | sha256sum";
  writeMonorepo(join(dir, 'pnpm'), count, 'workspace:*');
  writeFileSync(join(dir, 'pnpm/pnpm-workspace.yaml'), 'packages:\n  - packages/*\n');
  yield {
    name: `\`task -r\`, ${count} workspaces with trivial scripts ÷ \`pnpm -r run\``,
    ours: 'cd pnpm && sundry task -r build',
    peer: `cd pnpm && ${pnpm} -r run build`,
    answer,
    target: 0.5,
  };
  writeMonorepo(join(dir, 'npm'), count, '^1.0.0');
  yield {
    name: `\`task -r\`, the same ÷ \`npm run --workspaces\``,
    ours: 'cd npm && sundry task -r build',
    peer: 'cd npm && npm run build --workspaces',
    answer,
    target: 0.1,
  };

  const scripts = { build: 'npm run a', a: 'npm run b', b: 'npm run c', c: 'echo built p0' };
  writePackage(join(dir, 'nested'), { scripts });
  yield {
    name: '`task --portable`, a script of three nested `npm run`s ÷ `npm run`',
    ours: 'cd nested && sundry task --portable build',
    peer: 'cd nested && npm run build',
    answer,
    target: 0.15,
  };
}
