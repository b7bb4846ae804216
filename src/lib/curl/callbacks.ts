/** What a write or read callback returns to hold its direction until `easy.pause(CURLPAUSE.CONT)`. */
export const PAUSE: unique symbol = Symbol('PAUSE');

/** In the order of libcurl's `curl_infotype`. */
export const DEBUG_KINDS = [
  'text',
  'header-in',
  'header-out',
  'data-in',
  'data-out',
  'tls-in',
  'tls-out',
] as const;
export type DebugKind = (typeof DEBUG_KINDS)[number];

/** Counts of bytes. A total is 0 while it is unknown. */
export interface TransferProgress {
  downloadTotal: number;
  downloaded: number;
  uploadTotal: number;
  uploaded: number;
}

export type ReadResult = Uint8Array | string | null | undefined | typeof PAUSE;

/**
 * The options that take a function. Each runs on the caller's thread and may return a promise, for which the
 * transfer waits. Whatever one throws ends the transfer and is thrown by `perform`.
 */
export interface Callbacks {
  /** Takes a piece of the body. After {@link PAUSE} the same piece comes again. Default: the body is dropped. */
  WRITEFUNCTION: (chunk: Buffer) => unknown;
  /** Takes one header, or one line of a server's reply, with its line end. */
  HEADERFUNCTION: (line: Buffer) => unknown;
  /** Gives the next bytes to send, which may be more than `wanted`. Nothing, or no bytes, ends the upload. */
  READFUNCTION: (wanted: number) => ReadResult | Promise<ReadResult>;
  /** Moves the upload to an offset from its start, and says whether it could. */
  SEEKFUNCTION: (offset: number) => boolean | Promise<boolean>;
  XFERINFOFUNCTION: (progress: TransferProgress) => unknown;
  /** Takes what `VERBOSE` would have libcurl print. */
  DEBUGFUNCTION: (kind: DebugKind, data: Buffer) => unknown;
}

export type CallbackName = keyof Callbacks;

/** Each callback's option, and the option that holds its last argument. */
export const CALLBACK_OPTIONS: Readonly<Record<CallbackName, string>> = {
  WRITEFUNCTION: 'WRITEDATA',
  HEADERFUNCTION: 'HEADERDATA',
  READFUNCTION: 'READDATA',
  SEEKFUNCTION: 'SEEKDATA',
  XFERINFOFUNCTION: 'XFERINFODATA',
  DEBUGFUNCTION: 'DEBUGDATA',
};

/** Cheaper relatives of two callbacks, for moving large bodies. */
export interface BulkCallbacks {
  /**
   * In place of `WRITEFUNCTION`: takes the body in large pieces of a reused buffer, while the next is being
   * received. Only during the first call does the transfer stand still, so that `getinfo` works.
   */
  batch: (chunk: Buffer) => unknown;
  /** Stands in for a missing `DEBUGFUNCTION`, and hears only text and headers. */
  trace: Callbacks['DEBUGFUNCTION'];
}

export type AnyCallbacks = Callbacks & BulkCallbacks;
