import { defineGroup } from './entry.js';

const SETTINGS = 'Text folder = ".", Map Of Text env = {}, Logical check = True';

export const PROGRAMS = defineGroup(() => import('../runtime/spawn.js'), {
  title: 'Running programs',
  intro:
    'A command is a program and its arguments, which no shell sees. `env` adds to the environment. A status other ' +
    'than 0 is a `ChildProcessError`, unless `check` is `False`.',
  types: [
    { name: 'ProgramResult', fields: 'Number status, Text output, Text errors', doc: 'What a program gave.' },
  ],
  routines: [
    {
      signature: `Number Run(Text[] command, ${SETTINGS})`,
      doc: "Runs it on the script's own stdin, stdout and stderr, and gives its status.",
      effects: ['run'],
      waits: true,
      make:
        ({ runProgram }, run) =>
        (command: string[], folder: string, env: Map<string, string>, check: boolean) =>
          runProgram(run, { command, folder, env, check }),
    },
    {
      signature: `ProgramResult Capture(Text[] command, Bytes input = "", ${SETTINGS})`,
      doc: 'Runs it on `input`, and gathers what it prints.',
      effects: ['run'],
      waits: true,
      make:
        ({ captureProgram }, run) =>
        (command: string[], input: Buffer, folder: string, env: Map<string, string>, check: boolean) =>
          captureProgram(run, { command, folder, env, check }, input),
    },
  ],
});
