export type Key = number | string;

/** One of bash's arrays. An indexed one may have gaps. */
export class ShellArray {
  readonly associative: boolean;
  #items = new Map<Key, string>();
  #end = 0;
  #sorted = true;

  constructor(associative = false) {
    this.associative = associative;
  }

  static of(values: readonly string[]): ShellArray {
    const array = new ShellArray();
    for (const value of values) array.set(array.end, value);
    return array;
  }

  get size(): number {
    return this.#items.size;
  }

  /** One more than the highest index. */
  get end(): number {
    return this.#end;
  }

  /** The key that the array's bare name stands for. */
  get first(): Key {
    return this.associative ? '0' : 0;
  }

  get(key: Key): string | undefined {
    return this.#items.get(key);
  }

  set(key: Key, value: string): void {
    if (typeof key === 'number') {
      if (key >= this.#end) this.#end = key + 1;
      else if (!this.#items.has(key)) this.#sorted = false;
    }
    this.#items.set(key, value);
  }

  delete(key: Key): void {
    if (!this.#items.delete(key) || key !== this.#end - 1) return;
    this.#end = this.#items.has(key - 1) ? key : ((this.keys().at(-1) as number | undefined) ?? -1) + 1;
  }

  keys(): Key[] {
    return [...this.#inOrder().keys()];
  }

  values(): string[] {
    return [...this.#inOrder().values()];
  }

  copy(): ShellArray {
    const copy = new ShellArray(this.associative);
    copy.#items = new Map(this.#inOrder());
    copy.#end = this.#end;
    return copy;
  }

  #inOrder(): Map<Key, string> {
    if (!this.#sorted) this.#items = new Map([...this.#items].sort(([a], [b]) => Number(a) - Number(b)));
    this.#sorted = true;
    return this.#items;
  }
}
