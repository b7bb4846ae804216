import { LimitError } from '../../errors/index.js';
import { abortable, decodeName, isWindows, pump } from '../../io/index.js';
import { SHELL_VALUE_LIMIT } from '../limits.js';
import { CommandError, ExpansionError, reasonOf } from '../state/errors.js';
import { KEPT_JOBS, unlist } from '../state/jobs.js';
import type { Job, Shell } from '../state/shell.js';
import { drive, wait, type Work } from '../state/work.js';
import { wrongDirection } from '../streams/open-file.js';
import { chunksOf, makePipe } from '../streams/pipe.js';
import { SinkFile } from '../streams/sink-file.js';
import type { Command, CommandOf, Simple } from '../syntax/tree.js';
import { checkDepth, runSubshell, runToEnd } from './lifetime.js';
import { nullFile } from './open.js';
import { redirect } from './redirect.js';

/** bash's first descriptor for `<(…)`. */
const FIRST_CONNECTION = 63;

function fork(shell: Shell): Shell {
  checkDepth(shell);
  const child = shell.fork();
  child.depth++;
  return child;
}

function run(child: Shell, body: Command): Work<number> {
  return child.interpreter.execute(child, body, true);
}

/** It starts on a fresh stack, once its parent next waits. */
async function startBeside(work: Work<number>): Promise<number> {
  await Promise.resolve();
  return drive(work);
}

/** An `ERR` trap names the command at which the subshell ended. */
function takePlace(shell: Shell, { line, command }: Shell): void {
  shell.line = line;
  shell.command = command;
}

export function* runInSubshell(shell: Shell, body: Command): Work<number> {
  const child = fork(shell);
  const status = yield* runSubshell(shell, child, run(child, body));
  takePlace(shell, child);
  return status;
}

/** bash reads `$(<file)` as `$(cat <file)`. */
function isBareRead(body: Command): body is Simple {
  const isBare = body.type === 'simple' && body.words.length + body.assignments.length === 0;
  return isBare && body.redirects.length === 1 && body.redirects[0]!.operator === '<';
}

function* copyInput(shell: Shell, { redirects }: Simple, output: SinkFile): Work<number> {
  if (!(yield* redirect(shell, redirects, undefined))) return 1;
  const { death, files } = shell;
  const write = async (bytes: Uint8Array): Promise<void> => output.write(bytes);
  yield pump(chunksOf(files.get(0) ?? wrongDirection(), death), { write }, { signal: death }).catch(
    (error: unknown) => {
      throw new CommandError(`cannot read: ${reasonOf(error)}`);
    },
  );
  return 0;
}

export function* capture(shell: Shell, body: Command): Work<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const child = fork(shell);
  const output = new SinkFile((bytes) => {
    if ((size += bytes.length) <= SHELL_VALUE_LIMIT.max) chunks.push(Buffer.from(bytes));
    else child.receive({ signal: 'SIGKILL' });
  });
  child.setFile(1, output);
  if (!shell.bash) child.tested = 0;
  else if (!shell.options.inherit_errexit && !shell.options.posix) child.options.errexit = false;
  shell.captureStatus = yield* runSubshell(
    shell,
    child,
    shell.bash && isBareRead(body) ? copyInput(child, body, output) : run(child, body),
  );
  const finished = output.finished();
  if (finished) yield abortable(finished, shell.death).catch(() => output.abandon());
  shell.checkAlive();
  if (size > SHELL_VALUE_LIMIT.max) throw new ExpansionError(new LimitError(SHELL_VALUE_LIMIT).message, true);
  if (shell.bash) shell.status = shell.captureStatus;
  const text = decodeName(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks)).replaceAll('\0', '');
  let end = text.length;
  // Windows' programs end their last line with CRLF.
  while (text[end - 1] === '\n') end -= isWindows() && text[end - 2] === '\r' ? 2 : 1;
  return text.slice(0, end);
}

export function connect(shell: Shell, body: Command, direction: '<' | '>'): string {
  const child = fork(shell);
  for (const fd of shell.connections) child.setFile(fd, undefined);
  const { read, write } = makePipe();
  let fd = FIRST_CONNECTION;
  while (shell.files.has(fd)) fd++;
  child.setFile(direction === '<' ? 1 : 0, direction === '<' ? write : read);
  shell.setFile(fd, direction === '<' ? read : write);
  shell.connections.push(fd);
  unlist(shell, launch(shell, child, body, ''));
  return `/dev/fd/${fd}`;
}

export function* runPipeline(shell: Shell, commands: readonly Command[], isLast: boolean): Work<number> {
  const isJob = isLast && shell.inBackground;
  const staysInShell = shell.options.lastpipe && !isJob;
  const pipes = commands.slice(1).map(() => makePipe());
  let last = shell;
  const stages = (staysInShell ? commands.slice(0, -1) : commands).map((command, at) => {
    const child = fork(shell);
    child.inBackground = isJob;
    if (at > 0) child.setFile(0, pipes[at - 1]!.read);
    if (at < pipes.length) child.setFile(1, pipes[at]!.write);
    if (isJob) shell.lastStage = child;
    if (!staysInShell) last = child;
    return startBeside(runSubshell(shell, child, run(child, command)));
  });
  if (isJob) {
    shell.closeFiles();
    // On Windows the bytes between two programs pass through this process.
    if (!isWindows()) shell.session.excuse(shell);
  }
  if (staysInShell) {
    const input = shell.files.get(0)?.hold();
    shell.setFile(0, pipes.at(-1)!.read);
    try {
      stages.push(Promise.resolve(yield* shell.interpreter.execute(shell, commands.at(-1)!)));
    } finally {
      shell.setFile(0, input);
    }
  }
  const statuses = (shell.pipeStatus = yield* wait(Promise.all(stages)));
  takePlace(shell, last);
  return (shell.options.pipefail ? statuses.findLast(Boolean) : statuses.at(-1)) ?? 0;
}

/** Starts a subshell beside its parent, whose `$!` it becomes. */
function launch(shell: Shell, child: Shell, body: Command, source: string): Job {
  const ended = startBeside(runToEnd(child, run(child, body))).then((status) => void (job.status = status));
  const job: Job = {
    number: (shell.jobs.at(-1)?.number ?? 0) + 1,
    source,
    pid: undefined,
    shell: child,
    status: undefined,
    ended,
  };
  return (shell.lastJob = job);
}

export function startJob(shell: Shell, { body, source }: CommandOf<'background'>): void {
  const child = fork(shell);
  child.inBackground = true;
  if (!shell.options.monitor) child.setFile(0, nullFile(shell));
  if (shell.jobs.length > KEPT_JOBS && shell.jobs[0]!.status !== undefined) shell.jobs.shift();
  shell.jobs.push(launch(shell, child, body, source));
}
