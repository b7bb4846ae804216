import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const peer = (name) => fileURLToPath(new URL(`../../node_modules/.bin/${name}`, import.meta.url));
const IDLE_SECONDS = 5;
const TICKS_A_SECOND = 100;

/** Only Linux tells of another process's peak memory. */
async function measureWatch(dir, env, count) {
  for (let n = 0; n < count; n++) {
    const folder = join(dir, `src/${n % 20}/${n % 500}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${n}.ts`), '');
  }
  const child = spawn('sundry', ['exec', '--watch', 'src/**', 'echo'], {
    cwd: dir,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const proc = (name) => readFileSync(`/proc/${child.pid}/${name}`, 'utf8');
  const ticks = () => {
    const [user, system] = proc('stat').split(') ')[1].split(' ').slice(11);
    return Number(user) + Number(system);
  };
  try {
    await once(child.stdout, 'data');
    appendFileSync(join(dir, 'src/0/0/0.ts'), 'changed');
    await once(child.stdout, 'data');
    const before = ticks();
    await sleep(IDLE_SECONDS * 1000);
    const idle = (ticks() - before) / TICKS_A_SECOND;
    const megabytes = (Number(/VmHWM:\s*(\d+)/.exec(proc('status'))[1]) * 1024) / 1e6;
    return `${megabytes.toFixed(0)} MB at most (target 150), and ${idle} s of CPU in ${IDLE_SECONDS} idle seconds`;
  } finally {
    child.kill();
    await once(child, 'exit');
  }
}

export default async function* programs({ dir, env, sh, scale }) {
  writeFileSync(join(dir, '.env'), 'HOST=db\nURL=postgres://${HOST}/app\n');
  yield {
    name: '`sundry dotenv` ÷ dotenv-cli',
    ours: 'sundry dotenv printenv URL',
    peer: `${peer('dotenv')} printenv URL`,
    quick: true,
  };

  const items = Math.round(1e6 * scale);
  sh(`seq -f 'src/folder/file-%.0f.ts' ${items} > list`);
  yield {
    name: `\`xargs\`, ${items.toLocaleString('en')} items ÷ GNU's`,
    ours: 'sundry xargs echo < list',
    peer: 'xargs echo < list',
    memory: 150,
  };
  const runs = Math.round(1000 * scale);
  yield {
    name: `\`xargs -n 1\`, ${runs.toLocaleString('en')} programs ÷ GNU's`,
    ours: `seq ${runs} | sundry xargs -n 1 echo`,
    peer: `seq ${runs} | xargs -n 1 echo`,
  };

  const files = Math.round(10_000 * scale);
  if (existsSync('/proc/self/status'))
    yield {
      name: `\`exec --watch\` over ${files.toLocaleString('en')} files`,
      figure: await measureWatch(dir, env, files),
    };
}
