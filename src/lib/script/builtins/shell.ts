import { ownRequire } from '../../io/index.js';
import type { Invocation } from '../programs/launch.js';
import { defineGroup } from './entry.js';
import { TIMEOUT } from './timeouts.js';

type Variables = Map<string, string>;

const SCRIPT = 'Text script, Text[] arguments = []';
const REST = `Text folder = ".", Map Of Text env = {}, Logical check = True, ${TIMEOUT}`;
/** Its tools read, write and fetch without starting a program. */
const EFFECTS = ['read', 'write', 'net', 'run', 'env'] as const;

/** The shell gets a process of its own, which has all the tools, and in which `Parallel` iterations cannot meet. */
function invocationOf(
  script: string,
  args: string[],
  folder: string,
  env: Variables,
  timeout: number,
): Invocation {
  const launcher = ownRequire()
    .resolve('sundry/package.json')
    .replace(/package\.json$/, 'bin/run.js');
  const command = [process.execPath, launcher, 'sh', '-c', '--', script, 'sh', ...args];
  const invocation = { name: 'sh', commands: [command], folder, env, timeout };
  return invocation;
}

export const SHELL = defineGroup(() => import('../programs/library.js'), {
  title: 'The shell',
  intro:
    "These run a script in [Sundry's POSIX shell](shell.md), which has the tools built in. Pass values in `arguments`, " +
    'which are `"$1"`, `"$2"` and so on, and never in the text of the script, where they would be read as syntax. ' +
    'The other parameters are those of `Run` and `Capture`.',
  routines: [
    {
      signature: `Number Shell(${SCRIPT}, ${REST})`,
      doc: "Runs it on the script's own stdin, stdout and stderr, and gives its status.",
      effects: EFFECTS,
      waits: true,
      make:
        ({ runProgram }, run) =>
        (script: string, args: string[], folder: string, env: Variables, check: boolean, timeout: number) =>
          runProgram(run, invocationOf(script, args, folder, env, timeout), check),
    },
    {
      signature: `ProgramResult CaptureShell(${SCRIPT}, Bytes input = "", ${REST})`,
      doc: 'Runs it on `input`, and gathers what it prints.',
      effects: EFFECTS,
      waits: true,
      make:
        ({ captureProgram }, run) =>
        (
          script: string,
          args: string[],
          input: Buffer,
          folder: string,
          env: Variables,
          check: boolean,
          timeout: number,
        ) =>
          captureProgram(run, invocationOf(script, args, folder, env, timeout), input, check),
    },
  ],
});
