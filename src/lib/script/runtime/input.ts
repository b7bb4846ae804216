import { IllegalArgumentError } from '../../errors/index.js';
import { abortable, type ByteSource, collect, decodeText, readLineBatches } from '../../io/index.js';
import { VALUE_LIMIT } from '../limits.js';
import { noteEncoding, noteLineEncoding } from './legacy-text.js';
import type { Warner } from './options.js';
import { BatchStream, type Stream } from './stream.js';

/** What stdin needs of the run. */
type Reader = Warner & { readonly signal: AbortSignal };

/** A script's stdin. As a stream it stays open, so a loop that breaks off leaves the next line unread. */
export class ScriptInput implements Stream<string> {
  readonly #run: Reader;
  #source: ByteSource | undefined;
  #lines: BatchStream<string> | undefined;

  constructor(source: ByteSource | undefined, run: Reader) {
    this.#source = source;
    this.#run = run;
  }

  atEnd(): boolean | Promise<boolean> {
    return this.#guard(this.#openLines().atEnd());
  }

  next(): string | undefined | Promise<string | undefined> {
    return this.#guard(this.#openLines().next());
  }

  close(): void {}

  async readText(): Promise<string> {
    if (!this.#lines) return noteEncoding(decodeText(await this.readBytes()), 'stdin', this.#run);
    let text = '';
    for (let line; (line = await this.next()) !== undefined;) text += `${line}\n`;
    return text;
  }

  readBytes(): Promise<Buffer> {
    if (this.#lines)
      throw new IllegalArgumentError('stdin is being read by lines', { hint: 'read it in one way only' });
    return abortable(collect(this.#takeSource(), VALUE_LIMIT, 'stdin'), this.#run.signal);
  }

  #takeSource(): ByteSource {
    const source = this.#source;
    this.#source = undefined;
    return source ?? [];
  }

  #openLines(): BatchStream<string> {
    return (this.#lines ??= new BatchStream(
      noteLineEncoding(readLineBatches(this.#takeSource()), 'stdin', this.#run),
    ));
  }

  #guard<T>(result: T | Promise<T>): T | Promise<T> {
    return result instanceof Promise ? abortable(result, this.#run.signal) : result;
  }
}
