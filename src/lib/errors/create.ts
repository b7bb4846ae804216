import { type ErrorCode, errnoName, isErrnoName } from './errno.js';
import {
  BlockingIoError,
  BrokenPipeError,
  ChildProcessError,
  ConnectionAbortedError,
  ConnectionRefusedError,
  ConnectionResetError,
  FileExistsError,
  FileNotFoundError,
  InterruptedError,
  IoError,
  IsADirectoryError,
  NotADirectoryError,
  PermissionError,
  ProcessLookupError,
  SystemError,
  TimeoutError,
  type SystemErrorOptions,
} from './system.js';

const CLASSES: Readonly<Record<string, typeof SystemError>> = {
  EACCES: PermissionError,
  EAGAIN: BlockingIoError,
  EALREADY: BlockingIoError,
  ECHILD: ChildProcessError,
  ECONNABORTED: ConnectionAbortedError,
  ECONNREFUSED: ConnectionRefusedError,
  ECONNRESET: ConnectionResetError,
  EEXIST: FileExistsError,
  EINPROGRESS: BlockingIoError,
  EINTR: InterruptedError,
  EIO: IoError,
  EISDIR: IsADirectoryError,
  ENOENT: FileNotFoundError,
  ENOTDIR: NotADirectoryError,
  EPERM: PermissionError,
  EPIPE: BrokenPipeError,
  ESRCH: ProcessLookupError,
  ETIMEDOUT: TimeoutError,
  EWOULDBLOCK: BlockingIoError,
};

/**
 * Makes the {@link SystemError} subclass that belongs to a code.
 *
 * @example
 * createSystemError('EPERM', "cannot remove 'a'") instanceof PermissionError; // true
 */
export function createSystemError(
  code: ErrorCode,
  details = '',
  options: Omit<SystemErrorOptions, 'code'> = {},
): SystemError {
  const name = errnoName(code);
  const Class = Object.hasOwn(CLASSES, name) ? CLASSES[name]! : SystemError;
  return new Class(details, { ...options, code });
}

/**
 * Throws the error for a code, and returns when the code is 0. A string that is not an errno name is the
 * reason of an {@link IoError}.
 *
 * @example
 * ioerror('ENOENT', 'cannot read', 'a.bin', 16); // "cannot read 'a.bin' at offset 16: no such file…"
 */
export function ioerror(error: ErrorCode, message: string, path?: string, offset?: number | bigint): void {
  if (error === 0) return;
  let details = message;
  if (path !== undefined) details += ` '${path}'`;
  if (offset !== undefined) details += ` at offset ${offset}`;
  if (typeof error === 'string' && !isErrnoName(error)) throw new IoError(details, { reason: error, path });
  throw createSystemError(error, details, { path });
}
