/* `Ref` arguments that are a part of a variable. A whole variable is a plain `{ value }`. */
import { failIndex, failKey } from './checks.js';
import { getMember, setMember } from './json/members.js';
import type { Json } from './json/value.js';

export interface Ref {
  value: unknown;
}

/** Fails if the place does not exist. */
export function checkRef(ref: Ref): Ref {
  void ref.value;
  return ref;
}

/** For a place whose container may be replaced during the call. The other kinds hold on to theirs. */
export class MovingRef {
  readonly #find: () => Ref;

  constructor(find: () => Ref) {
    this.#find = find;
  }

  get value(): unknown {
    return this.#find().value;
  }

  set value(value: unknown) {
    this.#find().value = value;
  }
}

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

export class ItemRef {
  readonly #items: unknown[];
  readonly #index: number;

  constructor(items: unknown[], index: number) {
    this.#items = items;
    this.#index = index;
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
  }

  get value(): unknown {
    return this.#map.get(this.#key) ?? failKey(this.#key);
  }

  set value(value: unknown) {
    this.#map.set(this.#key, value);
  }
}

export class MemberRef {
  readonly #json: Json;
  readonly #key: Json;

  constructor(json: Json, key: Json) {
    this.#json = json;
    this.#key = key;
  }

  get value(): unknown {
    return getMember(this.#json, this.#key);
  }

  set value(value: unknown) {
    setMember(this.#json, this.#key, value as Json);
  }
}
