import { IllegalArgumentError, SundryError, toSundryError } from '../lib/errors/index.js';

export const ExitStatus = {
  success: 0,
  failure: 1,
  usage: 2,
  SIGHUP: 129,
  SIGINT: 130,
  stdoutClosed: 141,
  SIGTERM: 143,
} as const;

/** The command line, or a value on it, is wrong. */
export class UsageError extends SundryError {
  override name = 'UsageError';
  override readonly code: string = 'ERR_USAGE';
}

/** A line that we refuse for safety, and that a shell therefore may not hand to another program. */
export class UnsafeLineError extends UsageError {}

/** Stdout's reader has gone, which ends the command without a message. */
export class StdoutClosedError extends SundryError {
  override name = 'StdoutClosedError';
  override readonly code: string = 'ERR_STDOUT_CLOSED';
}

/** Runs the parser of a value from the command line, so that its failure has status 2. */
export function asUsage<T>(parse: () => T, flag?: string): T {
  try {
    return parse();
  } catch (thrown) {
    const { message, hint } = toSundryError(thrown);
    throw new UsageError(flag ? `--${flag}: ${message}` : message, { hint, cause: thrown });
  }
}

export function exitStatusOf(error: SundryError): number {
  return error instanceof UsageError || error instanceof IllegalArgumentError
    ? ExitStatus.usage
    : ExitStatus.failure;
}
