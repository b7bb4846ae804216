import { IllegalArgumentError, SystemError } from '../errors/index.js';

export function checkInteger(value: number, what: string, min = 0, max = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new IllegalArgumentError(`the ${what} '${value}' is not a whole number ${range}`);
}

export function closedError(action: string): SystemError {
  return new SystemError(action, { code: 'EBADF', reason: 'the socket is closed' });
}
