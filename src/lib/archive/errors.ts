import {
  BadFormatError,
  FileNotFoundError,
  SundryError,
  type SundryErrorOptions,
  UnexpectedEofError,
} from '../errors/index.js';

/** An entry was not unpacked: it is unsafe, clashes with what is there, or cannot be made. */
export class RefusedEntryError extends SundryError {
  override name = 'RefusedEntryError';
  override readonly code: string = 'ERR_REFUSED_ENTRY';
  /** The entry's path as the archive has it. */
  readonly path: string;

  constructor(path: string, reason: string, options?: SundryErrorOptions) {
    super(`refused '${path}': ${reason}`, options);
    this.path = path;
  }
}

/** An archive lacks a member that was asked for. */
export class MissingMemberError extends FileNotFoundError {
  override name = 'MissingMemberError';
}

/** A file was rewritten while it was packed, so its entry may mix the old and the new. */
export class FileChangedError extends SundryError {
  override name = 'FileChangedError';
  override readonly code: string = 'ERR_FILE_CHANGED';
  readonly path: string;

  constructor(path: string) {
    super(`'${path}' changed while it was read`);
    this.path = path;
  }
}

/** Other bytes follow compressed data, and were left out. */
export class TrailingBytesError extends SundryError {
  override name = 'TrailingBytesError';
  override readonly code: string = 'ERR_TRAILING_BYTES';
}

/** @param label The archive's quoted path, or words for it. */
export function cutShort(label: string, cause?: unknown): UnexpectedEofError {
  return new UnexpectedEofError(`${label} is cut short`, { cause });
}

/** For an archive that may be whole all the same. */
export function unended(label: string, lack: string): UnexpectedEofError {
  return new UnexpectedEofError(`${label} ${lack}, so it may be cut short`, {
    hint: 'if you know that it is whole, add --allow-unended',
  });
}

export function damaged(label: string, reason: string, cause?: unknown): BadFormatError {
  return new BadFormatError(`${label} is damaged: ${reason}`, { cause });
}

export function emitWarning(message: string): void {
  process.emitWarning(message);
}
