// Keeps the scripts that a portable script runs in Sundry's shell, where a package manager would start the system's.
import { toSundryError } from '../../lib/errors/index.js';
import { type Context, escapeControls, runInContext } from '../../lib/io/index.js';
import type { Variables } from '../../lib/process/index.js';
import {
  getVariable,
  planTasks,
  PORTABLE_VARIABLE,
  type Script,
  withArguments,
} from '../../lib/process/internal.js';
import type { Intercept, ShellOptions } from '../../lib/shell/internal.js';
import { judgeLine } from '../launch/inside.js';
import { isToolName } from '../launch/registry.js';
import { runWithTools } from '../shell/run.js';
import { Stderr } from '../stderr.js';
import { isRunnerName, type PlainRun, readPlainRun } from './runner-line.js';

/** The helpers that start a package manager or the system's shell. Sundry's tools of these names do not. */
export const SCRIPT_HELPER = /^(run-[ps]|npm-run-all2?|concurrently|conc)$/;
const SHELL_SCRIPT = /^(ba)?sh$|\.sh$/;

export function toolNameOf(helper: string): string {
  return helper === 'conc' ? 'concurrently' : helper.replace(/2$/, '');
}

/** The scripts that a run consists of, hooks included. */
export async function planPlainRun(run: PlainRun, env: Variables): Promise<Script[]> {
  const { cwd, runner, name, args, ifPresent, silent } = run;
  const changes = silent ? { npm_config_loglevel: 'silent' } : {};
  const options = { cwd, runner, args, ifPresent, portable: true, env: changes, takesNoPatterns: true };
  return (await planTasks([name], options, env)).tasks.flatMap(({ scripts }) => scripts);
}

async function runNested(run: PlainRun, context: Context, shell: ShellOptions): Promise<number> {
  const { stdin, stdout, signal } = context;
  const stderr = new Stderr();
  try {
    for (const { name, command, args, cwd, env, portable } of await planPlainRun(run, context.env)) {
      if (getVariable(env, 'npm_config_loglevel') !== 'silent')
        stderr.text(`${escapeControls(`> ${name}: ${[command, ...args].join(' ')}`)}\n`);
      await stderr.flush();
      const streams = { stdin, stdout, stderr: context.stderr };
      const status = await runWithTools(withArguments(command, args), {
        ...shell,
        ...streams,
        dialect: portable,
        name,
        cwd,
        env,
        signal,
      });
      if (status !== 0 || signal?.aborted) return status;
    }
    return 0;
  } catch (error) {
    await stderr.error(toSundryError(error));
    await stderr.flush();
    return 1;
  }
}

/** `cross-env A=1 npm run b` or `cross-env A=1 rm x`, where `env` does the same and lets the shell find the name. */
function withoutCrossEnv(words: readonly string[]): string[] | undefined {
  const program = words.find((word) => !/^\w+=/.test(word)) ?? '';
  const needsShell =
    isRunnerName(program) || SCRIPT_HELPER.test(program) || isToolName(program) || SHELL_SCRIPT.test(program);
  const isPlain = words.every((word) => word !== '' && !/[$'"\\]|^(NODE_)?PATH=/.test(word));
  return needsShell && isPlain ? ['sundry', 'env', ...words] : undefined;
}

/** Takes over a plain `npm run`, `pnpm run` or `yarn`, and gives the helpers' lines to Sundry's tools. */
export const takeNestedRun: Intercept = (words, { cwd, env, umask, options }) => {
  const [name = '', ...rest] = words;
  if (!getVariable(env, PORTABLE_VARIABLE)) return undefined;
  if (name === 'cross-env') return withoutCrossEnv(rest);
  if (name === 'sundry' && rest[0] === 'cross-env') return withoutCrossEnv(rest.slice(1));
  if (SCRIPT_HELPER.test(name)) {
    const line = [toolNameOf(name), ...rest];
    return judgeLine(line, env).kind === 'unsupported' ? undefined : ['sundry', ...line];
  }
  if (!isRunnerName(name)) return undefined;
  const { ownsProcess, onTrap, onProgram } = options;
  const shell = { ownsProcess, onTrap, onProgram, umask, intercept: takeNestedRun };
  return readPlainRun(words, cwd, env).then(
    (run) => run && ((context: Context) => runInContext(context, () => runNested(run, context, shell))),
  );
};
