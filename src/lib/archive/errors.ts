import { BadFormatError, SundryError, type SundryErrorOptions, UnexpectedEofError } from '../errors/index.js';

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

/** @param label The archive's quoted path, or words for it. */
export function cutShort(label: string, cause?: unknown): UnexpectedEofError {
  return new UnexpectedEofError(`${label} is cut short`, { cause });
}

export function damaged(label: string, reason: string, cause?: unknown): BadFormatError {
  return new BadFormatError(`${label} is damaged: ${reason}`, { cause });
}

export function emitWarning(message: string): void {
  process.emitWarning(message);
}
