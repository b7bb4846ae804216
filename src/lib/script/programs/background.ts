/* Programs that run beside the script. */
import { EofError, IllegalArgumentError, TimeoutError } from '../../errors/index.js';
import {
  abortable,
  collect,
  decodeName,
  pause,
  pump,
  readLineBatches,
  writeFileSafely,
} from '../../io/index.js';
import type { Program } from '../../process/index.js';
import { toMilliseconds } from '../builtins/timeouts.js';
import { VALUE_LIMIT } from '../limits.js';
import { noteEncoding, noteLineEncoding } from '../runtime/legacy-text.js';
import type { Run } from '../runtime/run.js';
import { BatchStream, type Stream } from '../runtime/stream.js';
import { Backlog } from './backlog.js';
import {
  checkResult,
  type Invocation,
  launch,
  type Launched,
  nameOf,
  refuseLate,
  type Route,
  ROUTES,
} from './launch.js';

type Channel = 'stdout' | 'stderr';

/** What bounds one call of the script. The signal is the one that held when the call began. */
export interface Patience {
  signal: AbortSignal;
  /** In seconds. */
  timeout?: number;
}

const PARAMETERS = { stdout: 'output', stderr: 'errors' } as const;
/** A program's output ends a moment before the program is seen to. */
const EXIT_LAG_MS = 250;

function parseRoute(channel: Channel, text: string): Route {
  const route = ROUTES.find((known) => known === text);
  if (route) return route;
  throw new IllegalArgumentError(`${PARAMETERS[channel]} must be "keep", "show" or "drop", not '${text}'`);
}

/** One byte is too little to tell the encoding by, and a program that has printed it may now wait for an answer. */
async function* markLoneLineFeed(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  let first = true;
  for await (const chunk of chunks) {
    yield first && chunk.length === 1 && chunk[0] === 0x0a ? Buffer.from('\ufeff\n') : chunk;
    first = false;
  }
}

/** Gives `undefined` when the time runs out first. */
async function within<T>(
  work: Promise<T>,
  milliseconds: number | undefined,
): Promise<{ value: T } | undefined> {
  const done = work.then((value) => ({ value }));
  if (milliseconds === undefined) return done;
  const cancel = new AbortController();
  try {
    return await Promise.race([done, pause(milliseconds, cancel.signal).then(() => undefined)]);
  } finally {
    cancel.abort();
  }
}

/** What a script holds as a `Process`. It outlives a stop, so that `Finally` blocks can still use it. */
export class ScriptProcess {
  readonly program: Program;
  readonly #run: Run;
  readonly #invocation: Invocation;
  readonly #shown: Promise<unknown>;
  readonly #backlogs: Partial<Record<Channel, Backlog>> = {};
  /** How each channel is being read, once it is. */
  readonly #readers: Partial<Record<Channel, BatchStream<string> | 'whole'>> = {};
  #readToEnd = false;
  /** Whether the script has had its status, or has stopped it. */
  #heeded = false;

  private constructor(run: Run, invocation: Invocation, { program, shown }: Launched, kept: Channel[]) {
    this.program = program;
    this.#run = run;
    this.#invocation = invocation;
    this.#shown = shown;
    for (const channel of kept) this.#backlogs[channel] = new Backlog(program[channel]);
    run.programs.add(this.#finish);
  }

  static async start(
    run: Run,
    invocation: Invocation,
    output: string,
    errors: string,
  ): Promise<ScriptProcess> {
    const routes = { stdout: parseRoute('stdout', output), stderr: parseRoute('stderr', errors) };
    const kept = (['stdout', 'stderr'] as const).filter((channel) => routes[channel] === 'keep');
    return new ScriptProcess(run, invocation, await launch(run, invocation, routes, { stdin: 'pipe' }), kept);
  }

  /** It stays open after a loop that breaks off: a server must not lose the reader of its log. */
  lines(channel: Channel): Stream<string> {
    const lines = this.#openLines(channel);
    const next = (): string | undefined | Promise<string | undefined> => {
      const line = lines.next();
      return line instanceof Promise ? this.#await(line, { signal: this.#run.signal }, channel) : line;
    };
    return { next, close: () => {} };
  }

  atEnd(patience: Patience): boolean | Promise<boolean> {
    const ended = this.#openLines('stdout').atEnd();
    return ended instanceof Promise ? this.#await(ended, patience, 'stdout') : ended;
  }

  /** Takes a line only once it is there, so that none is lost to a timeout. */
  async readLine(patience: Patience): Promise<string> {
    let ended;
    while ((ended = this.atEnd(patience)) instanceof Promise) await ended;
    if (!ended) return this.#openLines('stdout').next() as string;
    throw new EofError(`${nameOf(this.#invocation)} has printed its last line`, {
      hint: 'test with AtEnd(process)',
    });
  }

  async readOutput(check: boolean, patience: Patience): Promise<string> {
    const subject = `the stdout of ${nameOf(this.#invocation)}`;
    const bytes = await collect(this.#readWhole(check, patience), VALUE_LIMIT, subject);
    return noteEncoding(decodeName(bytes), subject, this.#run);
  }

  saveOutput(path: string, { signal }: Patience): Promise<void> {
    return writeFileSafely(path, async (sink) => void (await pump(this.#readWhole(true, { signal }), sink)), {
      signal,
    });
  }

  send(data: string | Buffer, patience: Patience): Promise<void> {
    return this.#await(this.program.write(data), patience);
  }

  async wait(check: boolean, patience: Patience): Promise<number> {
    this.program.closeInput();
    const [result] = await this.#await(Promise.all([this.program.ended, this.#shown]), patience);
    this.#heeded = true;
    // Looking for what it left behind takes milliseconds, and a script may wait for thousands of programs.
    void Promise.all(Object.values(this.#backlogs).map(({ closed }) => closed)).then(() =>
      this.#run.programs.delete(this.#finish),
    );
    return checkResult(this.#invocation, result, check);
  }

  async stop(grace: number, stopDetached: boolean, patience: Patience): Promise<number> {
    const stopped = this.program.stop({ grace: toMilliseconds(grace) ?? Infinity, stopDetached });
    this.#heeded = true;
    const { ownStatus } = await this.#await(stopped, patience);
    this.program.closeInput();
    await this.#shown;
    this.#run.programs.delete(this.#finish);
    return ownStatus;
  }

  /** At the script's end. A failure that the script never asked about is not passed over in silence. */
  readonly #finish = async (): Promise<void> => {
    if (this.#readToEnd && !this.#heeded) await within(this.program.ended, EXIT_LAG_MS);
    const unheeded = !this.#heeded && !this.program.running && !this.#run.stopping;
    for (const backlog of Object.values(this.#backlogs)) backlog.discard();
    const { status } = await this.program.stop();
    this.program.closeInput();
    await this.#shown;
    if (unheeded && status !== 0)
      this.#run.warn(
        `${nameOf(this.#invocation)} ended with status ${status}, and the script did not Wait for it`,
      );
  };

  async *#read(backlog: Backlog): AsyncGenerator<Buffer, void> {
    yield* backlog.read();
    this.#readToEnd = true;
    // Output that a timeout cut short must not pass for all of it.
    if (this.#invocation.timeout === Infinity) return;
    const result = await this.program.ended;
    this.#heeded ||= result.timedOut;
    refuseLate(this.#invocation, result);
  }

  #findBacklog(channel: Channel): Backlog {
    const backlog = this.#backlogs[channel];
    if (backlog) return backlog;
    throw new IllegalArgumentError(`the ${channel} of ${nameOf(this.#invocation)} is not kept`, {
      hint: `start it with ${PARAMETERS[channel]} -> "keep"`,
    });
  }

  #openLines(channel: Channel): BatchStream<string> {
    const subject = `the ${channel} of ${nameOf(this.#invocation)}`;
    const reader = (this.#readers[channel] ??= new BatchStream(
      noteLineEncoding(
        readLineBatches(markLoneLineFeed(this.#read(this.#findBacklog(channel)))),
        subject,
        this.#run,
      ),
    ));
    if (reader === 'whole') throw new IllegalArgumentError(`${subject} has been read whole`);
    return reader;
  }

  /** All of stdout, and then the wait for the status. */
  async *#readWhole(check: boolean, patience: Patience): AsyncGenerator<Buffer, void> {
    const chunks = this.#read(this.#findBacklog('stdout'));
    if (this.#readers.stdout)
      throw new IllegalArgumentError(`the stdout of ${nameOf(this.#invocation)} is already being read`, {
        hint: 'read it either by lines or whole',
      });
    this.#readers.stdout = 'whole';
    this.program.closeInput();
    for (let step; !(step = await this.#await(chunks.next(), patience, 'stdout')).done;) yield step.value;
    await this.wait(check, patience);
  }

  /** Waits for something that the program must do, and meanwhile lets it print on all but the channel being read. */
  async #await<T>(work: Promise<T>, { signal, timeout = Infinity }: Patience, reading?: Channel): Promise<T> {
    // After a timeout or a stop, nothing is left to hear of its failure.
    work.catch(() => {});
    let outcome = abortable(within(work, toMilliseconds(timeout)), signal);
    for (const [channel, backlog] of Object.entries(this.#backlogs))
      if (channel !== reading) outcome = backlog.whileAwaiting(outcome);
    const result = await outcome;
    if (result) return result.value;
    throw new TimeoutError('', {
      reason: `gave up waiting for ${nameOf(this.#invocation)} after ${timeout} s`,
    });
  }
}
