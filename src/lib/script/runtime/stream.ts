/** Items that arrive over time. `Over` takes them once, and closes the stream when it ends. */
export interface Stream<T> {
  /** The next item, or `undefined` at the end. An item that is at hand needs no promise. */
  next(): T | undefined | Promise<T | undefined>;
  close(): void;
}

/** Hands out the items of batches one by one. Any number of callers may wait at once. */
export class BatchStream<T> implements Stream<T> {
  readonly #batches: AsyncIterator<T[], void>;
  #batch: T[] = [];
  #taken = 0;
  #ended = false;
  #filling: Promise<void> | undefined;

  constructor(batches: AsyncIterable<T[], void>) {
    this.#batches = batches[Symbol.asyncIterator]();
  }

  atEnd(): boolean | Promise<boolean> {
    return this.#whenReady(() => this.#taken === this.#batch.length);
  }

  next(): T | undefined | Promise<T | undefined> {
    return this.#whenReady(() => (this.#taken < this.#batch.length ? this.#batch[this.#taken++] : undefined));
  }

  close(): void {
    [this.#batch, this.#taken, this.#ended] = [[], 0, true];
    this.#batches.return?.().catch(() => {});
  }

  #whenReady<R>(read: () => R): R | Promise<R> {
    if (this.#taken < this.#batch.length || this.#ended) return read();
    this.#filling ??= this.#batches.next().then(({ done, value }) => {
      [this.#batch, this.#taken, this.#ended, this.#filling] = [value ?? [], 0, Boolean(done), undefined];
    });
    return this.#filling.then(() => this.#whenReady(read));
  }
}
