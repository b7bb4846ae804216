export interface SundryErrorOptions {
  /** What the user can do about it. */
  hint?: string | undefined;
  cause?: unknown;
}

function hasMessageGetter(prototype: object): boolean {
  const declared = Object.getOwnPropertyDescriptor(prototype, 'message');
  return declared ? 'get' in declared : hasMessageGetter(Object.getPrototypeOf(prototype) as object);
}

/**
 * The root of every error that the library throws. Match on the class or on `code`; messages may change.
 * A subclass may compute its `message` in a getter.
 *
 * @example
 * if (error instanceof SundryError) console.error(error.code, error.message, error.hint);
 */
export class SundryError extends Error {
  override name = 'SundryError';
  readonly code: string = 'ERR_SUNDRY';
  readonly hint: string | undefined;

  constructor(message = '', { hint, cause }: SundryErrorOptions = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.hint = hint;
    // The property that Error has just made would hide a subclass's getter.
    if (hasMessageGetter(new.target.prototype)) Reflect.deleteProperty(this, 'message');
  }
}

export interface IllegalArgumentOptions extends SundryErrorOptions {
  /** The parameter that took the bad value. */
  argument?: string | undefined;
}

/** A caller passed a value that the function cannot take. */
export class IllegalArgumentError extends SundryError {
  override name = 'IllegalArgumentError';
  override readonly code: string = 'ERR_ILLEGAL_ARGUMENT';
  readonly argument: string | undefined;

  constructor(message = 'illegal argument', options: IllegalArgumentOptions = {}) {
    super(
      options.argument === undefined ? message : `illegal argument '${options.argument}': ${message}`,
      options,
    );
    this.argument = options.argument;
  }
}

/** Bytes are not valid in the text encoding that they must have. */
export class DecodeError extends SundryError {
  override name = 'DecodeError';
  override readonly code: string = 'ERR_DECODE';
}

/** Stands in for a thrown `null` or `undefined`. */
export class NilThrownError extends SundryError {
  override name = 'NilThrownError';
  override readonly code: string = 'ERR_NIL_THROWN';
}

/** Something that was never set was used as if it held a value. */
export class NilClassError extends SundryError {
  override name = 'NilClassError';
  override readonly code: string = 'ERR_NIL_CLASS';
}

/** A value does not have the type that it was asked to have. */
export class ClassCastError extends SundryError {
  override name = 'ClassCastError';
  override readonly code: string = 'ERR_CLASS_CAST';
}

/** A read found the input already at its end. */
export class EofError extends SundryError {
  override name = 'EofError';
  override readonly code: string = 'ERR_EOF';
}

/** The input ended in the middle of what was being read. */
export class UnexpectedEofError extends SundryError {
  override name = 'UnexpectedEofError';
  override readonly code: string = 'ERR_UNEXPECTED_EOF';
}

/** The input does not follow its format. */
export class BadFormatError extends SundryError {
  override name = 'BadFormatError';
  override readonly code: string = 'ERR_BAD_FORMAT';
}

/** An `AbortSignal` stopped the work. `cause` is the signal's reason. */
export class AbortError extends SundryError {
  override name = 'AbortError';
  override readonly code: string = 'ERR_ABORTED';
}

/** The platform or the installation lacks a feature, such as an optional dependency. */
export class UnsupportedError extends SundryError {
  override name = 'UnsupportedError';
  override readonly code: string = 'ERR_UNSUPPORTED';
}
