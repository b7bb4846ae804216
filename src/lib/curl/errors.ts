import { SundryError, type SundryErrorOptions } from '../errors/index.js';
import { CURLE, CURLM } from './constants.js';
import { native } from './native.js';

/**
 * libcurl refused a call, or a transfer failed. `curlCode` is one of {@link CURLE}.
 *
 * @example
 * if (error instanceof CurlError && error.curlCode === CURLE.LOGIN_DENIED) askAgain();
 */
export class CurlError extends SundryError {
  override name = 'CurlError';
  override readonly code: string = 'ERR_CURL';
  readonly curlCode: number;

  constructor(curlCode: number, message: string, options?: SundryErrorOptions) {
    super(message, options);
    this.curlCode = curlCode;
  }
}

/** A multi handle failed as a whole. `multiCode` is one of {@link CURLM}. */
export class CurlMultiError extends SundryError {
  override name = 'CurlMultiError';
  override readonly code: string = 'ERR_CURL_MULTI';
  readonly multiCode: number;

  constructor(multiCode: number, message: string, options?: SundryErrorOptions) {
    super(message, options);
    this.multiCode = multiCode;
  }
}

/** Puts a sentence of libcurl's in the style of our messages. Abbreviations keep their capitals. */
export function restyle(sentence: string): string {
  return sentence.replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase()).replace(/[.:\s]+$/, '');
}

export function describeCode(code: number): string {
  return restyle(native().easy_strerror(code));
}

export function checkEasy(code: number, action: string): void {
  if (code !== CURLE.OK) throw new CurlError(code, `${action}: ${describeCode(code)}`);
}

export function checkMulti(code: number): void {
  if (code !== CURLM.OK) throw new CurlMultiError(code, restyle(native().multi_strerror(code)));
}

export function checkAllocated<T>(pointer: T | null): T {
  if (pointer === null) throw new CurlError(CURLE.OUT_OF_MEMORY, describeCode(CURLE.OUT_OF_MEMORY));
  return pointer;
}
