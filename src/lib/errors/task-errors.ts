import { SundryError } from './base.js';
import { toSundryError } from './convert.js';

type ErrorClass<T extends Error> = abstract new (...args: never[]) => T;

const SHOWN_ERRORS = 3;
const SHOWN_CHARACTERS = 200;

function summarize(errors: readonly Error[]): string {
  if (errors.length === 0) return 'no errors';
  const shown = errors.slice(0, SHOWN_ERRORS).map(({ name, message }) => {
    const text = `${name}: ${message}`;
    return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
  });
  if (errors.length > SHOWN_ERRORS) shown.push(`and ${errors.length - SHOWN_ERRORS} more`);
  return `${errors.length} ${errors.length === 1 ? 'error' : 'errors'}: ${shown.join('; ')}`;
}

/**
 * The failures of several tasks, as one flat group with a short summary for a message.
 *
 * @example
 * const group = new TaskErrors(results.filter((r) => r.status === 'rejected').map((r) => r.reason));
 * if (group.contains(TimeoutError)) retry();
 */
export class TaskErrors extends SundryError implements Iterable<Error> {
  override name = 'TaskErrors';
  override readonly code: string = 'ERR_TASKS';
  readonly errors: readonly Error[];

  constructor(errors: Error | Iterable<unknown> = []) {
    const flat = (errors instanceof Error ? [errors] : [...errors]).flatMap((error) => {
      if (error instanceof TaskErrors) return error.errors;
      return error instanceof Error ? error : toSundryError(error);
    });
    super(summarize(flat));
    this.errors = flat;
  }

  get size(): number {
    return this.errors.length;
  }

  [Symbol.iterator](): Iterator<Error> {
    return this.errors.values();
  }

  first(): Error | undefined {
    return this.errors[0];
  }

  /** The errors of a class or its subclasses. */
  filter<T extends Error>(type: ErrorClass<T>): T[] {
    return this.errors.filter((error): error is T => error instanceof type);
  }

  contains(type: ErrorClass<Error>): boolean {
    return this.errors.some((error) => error instanceof type);
  }
}
