export {
  AbortError,
  BadFormatError,
  ClassCastError,
  DecodeError,
  EofError,
  IllegalArgumentError,
  type IllegalArgumentOptions,
  NilClassError,
  NilThrownError,
  SundryError,
  type SundryErrorOptions,
  UnexpectedEofError,
  UnsupportedError,
} from './base.js';
export { toSundryError } from './convert.js';
export { createSystemError, ioerror } from './create.js';
export { type ErrorCode, errorToString } from './errno.js';
export { type Limit, LimitError } from './limit.js';
export {
  BlockingIoError,
  BrokenPipeError,
  ChildProcessError,
  ConnectionAbortedError,
  ConnectionError,
  ConnectionRefusedError,
  ConnectionResetError,
  FileExistsError,
  FileNotFoundError,
  InsufficientCapacityError,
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
export { TaskErrors } from './task-errors.js';
