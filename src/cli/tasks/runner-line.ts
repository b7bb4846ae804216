// Tells the lines of npm, pnpm and Yarn that do nothing but run one script.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Variables } from '../../lib/process/index.js';
import {
  argumentsUnder,
  commandOf,
  findPackage,
  findPinnedRunner,
  NPM,
  type Runner,
  runnerOf,
  withAncestors,
} from '../../lib/process/internal.js';

export interface PlainRun {
  runner: Runner;
  cwd: string;
  name: string;
  args: string[];
  ifPresent: boolean;
  silent: boolean;
}

type Program = 'npm' | 'pnpm' | 'yarn';

const FOLDER_FLAG = { npm: /^(--prefix|-C)$/, pnpm: /^(--dir|--prefix|-C)$/, yarn: /^--cwd$/ };
const RUN = /^(run|run-script)$/;
/** Words that `pnpm WORD` or `yarn WORD` takes for a command of its own, even where a script has that name. */
const OWN_COMMANDS =
  /^(add|audit|bin|cache|config|create|dedupe|dlx|exec|help|import|info|init|install|licenses|link|list|login|logout|outdated|owner|pack|patch|publish|rebuild|remove|restart|search|set|team|unlink|up|upgrade|version|why)$/;
const MORE_COMMANDS = {
  pnpm: /^(bugs|ci|deploy|docs|doctor|env|fetch|get|home|i|it|ls|prune|rb|repo|rm|root|server|setup|show|store|uninstall|update|view)$/,
  yarn: /^(autoclean|check|constraints|explain|global|node|npm|plugin|policies|stage|tag|unplug|versions|workspaces?)$/,
};

export function isRunnerName(name: string | undefined): name is Program {
  return name === 'npm' || name === 'pnpm' || name === 'yarn';
}

/** Which version a name means: that which started us, or that which the project asks for, or the usual one. */
async function identify(program: Program, cwd: string, env: Variables): Promise<Runner> {
  if (program === 'npm') return NPM;
  const fits = (runner: Runner | undefined): runner is Runner =>
    runner?.name.replace('berry', 'yarn') === program;
  const known = [runnerOf(env), await findPinnedRunner(cwd)].find(fits);
  if (known || program === 'pnpm') return known ?? { name: 'pnpm', major: 10 };
  const isBerry = withAncestors(cwd).some((folder) => existsSync(join(folder, '.yarnrc.yml')));
  return isBerry ? { name: 'berry', major: 4 } : { name: 'yarn', major: 1 };
}

/** Nothing if the line has any flag that is not known here. */
function scan(
  program: Program,
  words: readonly string[],
): { operands: string[]; flags: Map<string, string> } | undefined {
  const operands: string[] = [];
  const flags = new Map<string, string>();
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    const [flag = '', value] = word.split(/=(.*)/s);
    // npm reads its flags up to `--`, and the others only up to the script's name.
    const hasName = operands.length > (RUN.test(operands[0] ?? '') ? 1 : 0);
    if (hasName && (program !== 'npm' || word === '--'))
      return { operands: [...operands, ...words.slice(at)], flags };
    if (!word.startsWith('-')) operands.push(word);
    else if (/^(-s|--silent|--loglevel=silent)$/.test(word)) flags.set('silent', '');
    else if (word === '--if-present' && program !== 'yarn') flags.set('ifPresent', '');
    else if (FOLDER_FLAG[program].test(flag)) flags.set('folder', value ?? words[++at] ?? '');
    else return undefined;
  }
  return { operands, flags };
}

/** The script that a line runs, or nothing if it does something else or more. `cwd` is an absolute path. */
export async function readPlainRun(
  [program, ...words]: readonly string[],
  from: string,
  env: Variables,
): Promise<PlainRun | undefined> {
  const line = isRunnerName(program) && scan(program, words);
  if (!line) return undefined;
  const { operands, flags } = line;
  const saysRun = RUN.test(operands[0] ?? '');
  const [word, ...rest] = operands.slice(saysRun ? 1 : 0);
  if (word === undefined) return undefined;
  const name = !saysRun && program !== 'yarn' && /^(t|tst)$/.test(word) ? 'test' : word;
  const isOwnCommand =
    program === 'npm'
      ? !/^(test|start|stop)$/.test(name)
      : OWN_COMMANDS.test(name) || MORE_COMMANDS[program].test(name);
  if (!saysRun && isOwnCommand) return undefined;

  const cwd = resolve(from, flags.get('folder') ?? '.');
  const pkg = await findPackage(cwd).catch(() => undefined);
  if (!pkg) return undefined;
  const exists = commandOf(pkg, name) !== undefined;
  // It may then be a program of the project, a pattern of pnpm's, or a script that npm has built in.
  const mayBeOther =
    program === 'npm' ? /^(env|restart)$/.test(name) : program === 'yarn' || !saysRun || name[0] === '/';
  if (!exists && mayBeOther) return undefined;
  const runner = await identify(program, cwd, env);
  const args = argumentsUnder(runner, rest);
  return { runner, cwd, name, args, ifPresent: flags.has('ifPresent'), silent: flags.has('silent') };
}
