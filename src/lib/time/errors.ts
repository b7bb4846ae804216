import { IllegalArgumentError } from '../errors/index.js';

/** Text is not a time or a duration, or fields name one that does not exist. */
export class InvalidTimeError extends IllegalArgumentError {
  override name = 'InvalidTimeError';
  override readonly code: string = 'ERR_INVALID_TIME';
}

/** A result falls outside the years −9999 to 9999, or outside the range of a duration. */
export class TimeOverflowError extends IllegalArgumentError {
  override name = 'TimeOverflowError';
  override readonly code: string = 'ERR_TIME_OVERFLOW';
}

/** A zone skips or repeats a wall time, and the caller asked for that to be refused. */
export class AmbiguousTimeError extends IllegalArgumentError {
  override name = 'AmbiguousTimeError';
  override readonly code: string = 'ERR_AMBIGUOUS_TIME';
}

export class UnknownZoneError extends IllegalArgumentError {
  override name = 'UnknownZoneError';
  override readonly code: string = 'ERR_UNKNOWN_ZONE';
}

const QUOTED_CHARACTERS = 80;

/** Input for a message. A line of a stream can be megabytes long. */
export function quote(text: string): string {
  return `'${text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text}'`;
}

export function checkField(name: string, value: number, min: number, max: number): void {
  if (value >= min && value <= max && Number.isInteger(value)) return;
  const wanted = Number.isInteger(value) ? 'from' : 'a whole number from';
  throw new InvalidTimeError(`the ${name} must be ${wanted} ${min} to ${max}, not ${value}`);
}

/** For options that JavaScript callers can get wrong without a compiler's warning. */
export function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  throw new IllegalArgumentError(`unknown ${name} '${value}'`, { hint: `choose from ${choices.join(', ')}` });
}

/** Puts a line's number before an error's message, and keeps its class and code. */
export function atLine<T extends Error>(error: T, line: number): T {
  error.message = `line ${line}: ${error.message}`;
  return error;
}
