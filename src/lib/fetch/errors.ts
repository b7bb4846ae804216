import { SundryError, type SundryErrorOptions } from '../errors/index.js';

/** curl's numbers for the failures that Sundry detects itself. libcurl may report any other. */
export const CurlCode = {
  unsupportedProtocol: 1,
  malformedUrl: 3,
  notBuiltIn: 4,
  proxyNotFound: 5,
  hostNotFound: 6,
  cannotConnect: 7,
  weirdReply: 8,
  http2: 16,
  partialFile: 18,
  httpStatus: 22,
  cannotWrite: 23,
  uploadFailed: 25,
  cannotRead: 26,
  timedOut: 28,
  rangeRefused: 33,
  tlsHandshake: 35,
  badResume: 36,
  fileUnreadable: 37,
  tooManyRedirects: 47,
  emptyReply: 52,
  sendFailed: 55,
  receiveFailed: 56,
  badClientCertificate: 58,
  badCiphers: 59,
  untrustedPeer: 60,
  badEncoding: 61,
  tooLarge: 63,
  cannotRewind: 65,
  badCaFile: 77,
  http2Stream: 92,
} as const;

/**
 * A transfer failed. `curlCode` is the number that curl would exit with.
 *
 * @example
 * if (error instanceof TransferError && error.curlCode === CurlCode.timedOut) retryLater();
 */
export class TransferError extends SundryError {
  override name = 'TransferError';
  override readonly code: string = 'ERR_TRANSFER';
  readonly curlCode: number;

  constructor(curlCode: number, message: string, options?: SundryErrorOptions) {
    super(message, options);
    this.curlCode = curlCode;
  }
}

/** An FTP server refused with a 4xx reply, which means that a later try may succeed. */
export class PassingFtpError extends TransferError {}

/** Whether the connection failed after the request was sent, so that the server may have acted on it. */
export function isBrokenConnection(error: unknown): boolean {
  const { http2, partialFile, emptyReply, sendFailed, receiveFailed, http2Stream } = CurlCode;
  const codes: number[] = [http2, partialFile, emptyReply, sendFailed, receiveFailed, http2Stream];
  return error instanceof TransferError && codes.includes(error.curlCode);
}
