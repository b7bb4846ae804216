import { AbortError, IllegalArgumentError, NilThrownError, SundryError } from './base.js';
import { createSystemError } from './create.js';

/** The `code` of a Node error or one of ours. */
export function errorCodeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/**
 * Turns anything thrown into one of the library's errors, which pass unchanged. `action` says what was
 * being done and `path` to what.
 *
 * @example
 * toSundryError(nodeError, 'cannot read', 'a.txt'); // FileNotFoundError: cannot read 'a.txt': no such…
 */
export function toSundryError(error: unknown, action = '', path?: string): SundryError {
  if (error instanceof SundryError) return error;
  if (error === null || error === undefined) return new NilThrownError(`${error} was thrown`);

  const { name, message, syscall, path: ownPath } = error as Partial<NodeJS.ErrnoException>;
  if (name === 'AbortError') return new AbortError('aborted', { cause: error });

  const subject = path ?? (action ? undefined : ownPath);
  const details = [action || syscall, subject !== undefined && `'${subject}'`].filter(Boolean).join(' ');
  const code = errorCodeOf(error) ?? '';
  if (/^E(?!RR_)[A-Z0-9_]+$/.test(code))
    return createSystemError(code, details, { path: subject, cause: error });

  const text = [details, message ?? (error as { toString(): string }).toString()].filter(Boolean).join(': ');
  const Class = /^ERR_(INVALID_ARG|OUT_OF_RANGE)/.test(code) ? IllegalArgumentError : SundryError;
  return new Class(text, { cause: error });
}

/** Runs a Node call so that its failure is one of the library's errors. */
export function attempt<T>(action: string, path: string | undefined, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw toSundryError(error, action, path);
  }
}

export async function attemptAsync<T>(
  action: string,
  path: string | undefined,
  call: () => Promise<T>,
): Promise<T> {
  try {
    return await call();
  } catch (error) {
    throw toSundryError(error, action, path);
  }
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new AbortError('aborted', { cause: signal.reason });
}
