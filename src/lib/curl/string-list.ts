import { IllegalArgumentError } from '../errors/index.js';
import { toCString, wrongType } from './values.js';

/**
 * libcurl's `curl_slist`, for options such as `HTTPHEADER` and `MAIL_RCPT`, which take a plain array too.
 * `setopt` copies the list, so changing or freeing it afterwards cannot harm a transfer.
 *
 * @example
 * easy.setopt('HTTPHEADER', new StringList().append('Accept: application/json'));
 */
export class StringList implements Iterable<string> {
  #items: string[] | undefined = [];

  constructor(items: Iterable<string> = []) {
    if (typeof items !== 'object' || typeof items?.[Symbol.iterator] !== 'function')
      throw wrongType('a string list', 'made from an iterable of strings', items);
    for (const item of items) this.append(item);
  }

  get length(): number {
    return this.#live().length;
  }

  append(item: string): this {
    if (typeof item !== 'string') throw wrongType('an item of a string list', 'a string', item);
    toCString('an item of a string list', item);
    this.#live().push(item);
    return this;
  }

  /** Ends the list's life. Any later use but another `free` is an error. */
  free(): void {
    this.#items = undefined;
  }

  [Symbol.iterator](): Iterator<string> {
    return this.#live().values();
  }

  #live(): string[] {
    if (!this.#items) throw new IllegalArgumentError('the string list has been freed');
    return this.#items;
  }
}
