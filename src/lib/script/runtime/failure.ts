import {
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

  constructor(cause: SundryError, frames: readonly CallFrame[], failures: readonly ScriptError[] = []) {
    super(cause.message, { hint: cause.hint, cause });
    this.frames = frames;
    this.failures = failures;
  }
}

/** Ends the script, with `Exit`'s status or for a reason outside it. `Finally` blocks run, but no `Catch`. */
export class Stop extends Error {
  readonly outcome: number | SundryError;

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

/** The call chains of the errors that are on their way up. */
export class Failures {
  readonly #sites: readonly Site[];
  readonly #chains = new WeakMap<object, { site: number; count: number }[]>();

  constructor(sites: readonly Site[]) {
    this.#sites = sites;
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

  /** Whether a `Catch` takes the error, whose chain then starts afresh if it is thrown again. */
  claim(error: SundryError, errorClass: typeof SundryError): boolean {
    return error instanceof errorClass && (this.#chains.delete(error), true);
  }

  describe(error: SundryError): ScriptError {
    const frames = (this.#chains.get(error) ?? []).map(({ site, count }) => {
      const { at, routine } = this.#sites[site]!;
      return { ...locate(at), routine, count };
    });
    const members = error instanceof TaskErrors ? error.errors : [];
    return new ScriptError(
      error,
      frames,
      members.map((member) => this.describe(toSundryError(member))),
    );
  }
}
