/* `Ref` arguments that are a part of a variable. A whole variable is a plain `{ value }`. */
import { failIndex, failKey } from './checks.js';

export class FieldRef {
  readonly #record: Record<string, unknown>;
  readonly #property: string;

  constructor(record: Record<string, unknown>, property: string) {
    this.#record = record;
    this.#property = property;
  }

  get value(): unknown {
    return this.#record[this.#property];
  }

  set value(value: unknown) {
    this.#record[this.#property] = value;
  }
}

/** The index is checked at each use, since a `Parallel` loop may shorten the array meanwhile. */
export class ItemRef {
  readonly #items: unknown[];
  readonly #index: number;

  constructor(items: unknown[], index: number) {
    this.#items = items;
    this.#index = index;
    void this.value;
  }

  get value(): unknown {
    return this.#items[this.#index] ?? failIndex(this.#items, this.#index);
  }

  set value(value: unknown) {
    void this.value;
    this.#items[this.#index] = value;
  }
}

export class KeyRef {
  readonly #map: Map<string, unknown>;
  readonly #key: string;

  constructor(map: Map<string, unknown>, key: string) {
    this.#map = map;
    this.#key = key;
    void this.value;
  }

  get value(): unknown {
    return this.#map.get(this.#key) ?? failKey(this.#key);
  }

  set value(value: unknown) {
    this.#map.set(this.#key, value);
  }
}
