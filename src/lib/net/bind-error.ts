import { createSystemError, type SundryError, SystemError, toSundryError } from '../errors/index.js';
import type { IpAddress } from './address.js';

const HINTS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'stop the program that has it, or choose another port; port 0 picks a free one',
  EADDRNOTAVAIL: 'the host must be an address of this machine',
  EACCES: 'ports below 1024 usually need administrator rights',
};

/** Says why an address could not be taken, and what to do about it. */
export function toBindError(thrown: unknown, address: IpAddress): SundryError {
  const action = `cannot listen on ${address.toString()}`;
  const error = toSundryError(thrown, action);
  if (!(error instanceof SystemError) || error.details !== action) return error;
  return createSystemError(error.code, action, { hint: HINTS[error.code], cause: thrown });
}
