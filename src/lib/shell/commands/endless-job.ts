// A job inside this process keeps the process from ending. One that reaches an endless loop moves to its own.
import { ShellArray, type Key } from '../state/array.js';
import { leaderOf } from '../state/jobs.js';
import type { Call, Shell } from '../state/shell.js';
import type { Variable } from '../state/variables.js';
import type { Work } from '../state/work.js';
import { fileOfBytes } from '../streams/pipe.js';
import { SystemFile } from '../streams/system-file.js';
import type { Command, CommandOf } from '../syntax/tree.js';
import { readScript } from './invocation.js';
import { runProgram } from './program.js';

/** Tells a shell's process that it is such a job, and which descriptor has the job's state. */
export const JOB_VARIABLE = 'SUNDRY_JOB';

type SavedVariable = Omit<Variable, 'owner' | 'value'> & {
  value: string | { associative: boolean; items: [Key, string][] } | undefined;
};

interface SavedJob {
  fields: Pick<Shell, 'bash' | 'name' | 'file' | 'pid' | 'parameters' | 'options' | 'tested'>;
  variables: [string, SavedVariable][];
  functions: Shell['functions'] extends ReadonlyMap<string, infer Definition> ? Definition[] : never;
  calls: Omit<Call, 'locals'>[];
  descriptors: number[];
  firstPath: readonly string[];
  firstFolder: string;
  loop: Command;
}

/** Whether a job whose last command is this loop should move. From there, `kill` would not know our own numbers. */
export function shouldMove(shell: Shell, loop: CommandOf<'while'>): boolean {
  const { until, test } = loop;
  const name = test.type === 'simple' ? test.words[0]?.literal : undefined;
  const { tools, values } = shell.session.options;
  if (!tools || !(until ? name === 'false' : name === 'true' || name === ':')) return false;
  const code = JSON.stringify([loop, ...shell.functions.values()]);
  if (values && code.includes('"type":"value"')) return false;
  const hasOthers = shell.outerJobs.some(
    (job) => job.status === undefined && job.shell !== shell && !leaderOf(job.shell).replacement,
  );
  return !code.includes('"literal":"kill"') || (shell.pid === process.pid && !hasOthers);
}

function saveVariable({ value, exported, readonly, integer }: Readonly<Variable>): SavedVariable {
  if (typeof value !== 'object') return { value, exported, readonly, integer };
  const items = value.keys().map((key): [Key, string] => [key, value.get(key)!]);
  return { value: { associative: value.associative, items }, exported, readonly, integer };
}

export function moveJob(shell: Shell, loop: Command): Work<number> {
  const { bash, name, file, pid, parameters, options, tested, variables, session } = shell;
  const saved: SavedJob = {
    fields: { bash, name, file, pid, parameters, options, tested },
    variables: variables.names().map((one) => [one, saveVariable(variables.find(one)!)]),
    functions: [...shell.functions.values()],
    calls: shell.calls.map((call) => ({ name: call.name, file: call.file, line: call.line })),
    descriptors: [...shell.files.keys()].filter((fd) => fd > 2),
    firstPath: session.firstPath,
    firstFolder: session.firstFolder,
    loop,
  };
  // Not an argument or a variable, which other users could see and which have limits.
  const fd = Math.max(9, ...shell.files.keys()) + 1;
  shell.setFile(fd, fileOfBytes(Buffer.from(JSON.stringify(saved))));
  shell.isLaunching = true;
  const { words, env } = session.options.tools!.asProgram(['sundry', 'sh']);
  return runProgram(shell, {
    words,
    env: { ...env, [JOB_VARIABLE]: String(fd) },
    name: 'sh',
    replaces: true,
  });
}

/** Goes on with a job in its new process. */
export function* resumeJob(shell: Shell, fd: number): Work<number> {
  shell.setFile(fd, new SystemFile(fd, { direction: 'read' }));
  const saved = JSON.parse(yield* readScript(shell, `/dev/fd/${fd}`)) as SavedJob;
  shell.setFile(fd, undefined);
  Object.assign(shell, saved.fields);
  Object.assign(shell.session, { firstPath: saved.firstPath, firstFolder: saved.firstFolder });
  shell.functions = new Map(saved.functions.map((definition) => [definition.name, definition]));
  shell.calls = saved.calls.map((call) => ({ ...call, locals: new Map() }));
  for (const one of saved.descriptors) shell.setFile(one, new SystemFile(one, { borrowed: true }));
  for (const [name, { value, ...attributes }] of saved.variables) {
    const array = typeof value === 'object' ? new ShellArray(value.associative) : undefined;
    if (typeof value === 'object') for (const [key, text] of value.items) array!.set(key, text);
    Object.assign(shell.variables.edit(name), attributes, { value: array ?? value });
  }
  return yield* shell.interpreter.execute(shell, saved.loop);
}
