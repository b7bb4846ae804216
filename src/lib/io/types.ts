/**
 * Bytes in chunks: a Node stream, a generator, an array. A source may reuse its buffer, so a consumer copies
 * whatever it keeps after asking for the next chunk.
 */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface ByteSink {
  /** Resolves once the caller may reuse `chunk` and write again. Await each call before the next. */
  write(chunk: Uint8Array): Promise<void>;
}

export interface Progress {
  /** Bytes so far. */
  bytes: number;
  totalBytes?: number | undefined;
  /** Files so far, for work on many. */
  files?: number | undefined;
}

/** What all long work takes. */
export interface TaskOptions {
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}
