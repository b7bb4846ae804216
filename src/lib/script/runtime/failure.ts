import {
  AbortError,
  InsufficientCapacityError,
  NilClassError,
  SundryError,
  TaskErrors,
  toSundryError,
} from '../../errors/index.js';
import { locate, type SourceLocation, type Span } from '../syntax/source.js';
import { need } from './values.js';

/** A statement, and the routine that it is in. */
export interface Site {
  at: Span;
  routine: string;
}

/** One step of a call chain. */
export interface CallFrame extends SourceLocation {
  routine: string;
  /** How many times in a row the chain has this step, which is more than 1 under recursion. */
  count: number;
}

/** A script failed while it ran. The message and the hint are those of `cause`. */
export class ScriptError extends SundryError {
  override name = 'ScriptError';
  override readonly code: string = 'ERR_SCRIPT_RUN';
  /** The error that the script could have caught. */
  declare readonly cause: SundryError;
  /** From the statement that failed out to the Program. */
  readonly frames: readonly CallFrame[];
  /** When `cause` is a `TaskErrors`, each of its errors with its own call chain. */
  readonly failures: readonly ScriptError[];
  /** The failures before it that nothing caught, because a `Finally` block failed too or the script was exiting. */
  readonly earlier: readonly ScriptError[];

  constructor(
    cause: SundryError,
    frames: readonly CallFrame[],
    failures: readonly ScriptError[] = [],
    earlier: readonly ScriptError[] = [],
  ) {
    super(cause.message, { hint: cause.hint, cause });
    this.frames = frames;
    this.failures = failures;
    this.earlier = earlier;
  }
}

/** Ends the script, with `Exit`'s status or for a reason outside it. `Finally` blocks run, but no `Catch`. */
export class Stop extends Error {
  outcome: number | SundryError;

  constructor(outcome: number | SundryError) {
    super('the script is stopping');
    this.outcome = outcome;
  }
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && thrown.message.includes('call stack size');
}

/** Gives the errors of the JavaScript engine a meaning in the script's terms. */
export function toScriptFailure(thrown: unknown): SundryError | Stop {
  if (thrown instanceof Stop || thrown instanceof SundryError) return thrown;
  const message = thrown instanceof Error ? thrown.message : '';
  const lackRoom = (reason: string, hint: string): SundryError =>
    new InsufficientCapacityError('', { reason, hint, cause: thrown });
  if (isStackOverflow(thrown))
    return lackRoom('calls are nested too deeply', 'does a routine call itself without end?');
  if (message === 'Invalid string length' || message.includes('maximum size exceeded'))
    return lackRoom('a text or a map has grown too large', 'work on one piece of the data at a time');
  if (message.endsWith('before initialization'))
    return new NilClassError('a Const is used before it has its value', {
      hint: 'move that Const further up',
    });
  return toSundryError(thrown);
}

/** A field of an error as a script sees it. */
export function readError(error: Error, field: string): unknown {
  const value = need(error)[field as keyof Error];
  if (field === 'name' && value === 'SundryError') return 'Error';
  return Array.isArray(value) ? value.slice() : value;
}

/** A recursion that fails again in the `Finally` of each call would otherwise list thousands. */
const MAX_DISPLACED = 10;

/** The errors that are on their way up: their call chains, and the errors whose place they took. */
export class Failures {
  readonly #sites: readonly Site[];
  readonly #warn: (message: string) => void;
  readonly #chains = new WeakMap<object, { site: number; count: number }[]>();
  readonly #displaced = new WeakMap<object, SundryError[]>();

  constructor(sites: readonly Site[], warn: (message: string) => void) {
    this.#sites = sites;
    this.#warn = warn;
  }

  /** Notes that an error leaves a routine, and returns what to throw on. */
  trace(thrown: unknown, site: number): SundryError | Stop {
    const error = toScriptFailure(thrown);
    if (site === -1) return error;
    const chain = this.#chains.get(error) ?? [];
    const last = chain.at(-1);
    if (last?.site === site) last.count++;
    else this.#chains.set(error, (chain.push({ site, count: 1 }), chain));
    return error;
  }

  /** Notes that `thrown` goes up in place of `failure`, which arose at `site`. Returns what to throw on. */
  displace(failure: unknown, site: number, thrown: unknown): SundryError | Stop {
    const later = toScriptFailure(thrown);
    const earlier = failure === undefined ? later : this.trace(failure, site);
    if (earlier !== later && !(earlier instanceof Stop))
      this.#addDisplaced(later, [...this.#takeDisplaced(earlier), earlier]);
    return later;
  }

  /** Has a group answer for what its members displaced. */
  gather(group: TaskErrors, members: readonly SundryError[]): TaskErrors {
    this.#addDisplaced(
      group,
      members.flatMap((member) => this.#takeDisplaced(member)),
    );
    return group;
  }

  /** Whether a `Catch` takes the error, whose chain then starts afresh if it is thrown again. */
  claim(error: SundryError, errorClass: typeof SundryError): boolean {
    if (!(error instanceof errorClass)) return false;
    this.#chains.delete(error);
    for (const earlier of this.#takeDisplaced(error)) this.mention(earlier);
    return true;
  }

  /** Every failure that the script's end leaves uncaught, in order. A wait that was called off is none. */
  listUncaught(stop: Stop | undefined, failure: SundryError | Stop | void): SundryError[] {
    const errors = [stop, failure].flatMap((end) => (end ? this.#takeDisplaced(end) : []));
    if (failure instanceof SundryError) errors.push(failure);
    return errors.filter((error) => !(stop && error instanceof AbortError));
  }

  /** Warns of a failure that will not be the script's outcome. */
  mention(error: SundryError): void {
    const [at] = this.describe(error).frames;
    const place = at ? `${at.file}:${at.line}:${at.column}: ` : '';
    this.#warn(`${place}uncaught ${readError(error, 'name') as string}: ${error.message}`);
  }

  describe(error: SundryError, earlier: readonly SundryError[] = []): ScriptError {
    const frames = (this.#chains.get(error) ?? []).map(({ site, count }) => {
      const { at, routine } = this.#sites[site]!;
      return { ...locate(at), routine, count };
    });
    const describeAll = (errors: readonly Error[]): ScriptError[] =>
      errors.map((other) => this.describe(toSundryError(other)));
    return new ScriptError(
      error,
      frames,
      describeAll(error instanceof TaskErrors ? error.errors : []),
      describeAll(earlier),
    );
  }

  #addDisplaced(by: object, errors: SundryError[]): void {
    const known = this.#takeDisplaced(by);
    this.#displaced.set(
      by,
      (by instanceof Stop ? [...known, ...errors] : [...errors, ...known]).slice(0, MAX_DISPLACED),
    );
  }

  #takeDisplaced(by: object): SundryError[] {
    const errors = this.#displaced.get(by) ?? [];
    this.#displaced.delete(by);
    return errors;
  }
}
