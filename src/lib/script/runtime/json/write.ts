import { type Json, NULL } from './value.js';

const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/;
/** Text that grows by `+` is a tree of its parts, which costs the collector more than joining them does. */
const PARTS_TO_JOIN = 4096;

const quote = (text: string): string => (NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`);

class Writer {
  readonly #indent: string;
  readonly #colon: string;
  readonly #done: string[] = [];
  #parts: string[] = [];
  /** Keys repeat, so each is kept with its quotes and colon. */
  readonly #keys = new Map<string, string>();

  constructor(indent: string) {
    this.#indent = indent;
    this.#colon = indent ? ': ' : ':';
  }

  write(json: Json, lineStart: string): void {
    if (typeof json === 'string') this.#parts.push(quote(json));
    else if (Array.isArray(json)) this.#writeArray(json, lineStart);
    else if (json instanceof Map) this.#writeObject(json, lineStart);
    else this.#parts.push(json === NULL ? 'null' : String(json));
    if (this.#parts.length < PARTS_TO_JOIN) return;
    this.#done.push(this.#parts.join(''));
    this.#parts = [];
  }

  finish(): string {
    return this.#done.concat(this.#parts).join('');
  }

  #writeArray(items: Json[], lineStart: string): void {
    const inner = lineStart + this.#indent;
    const comma = `,${inner}`;
    for (let index = 0; index < items.length; index++) {
      this.#parts.push(index === 0 ? `[${inner}` : comma);
      this.write(items[index]!, inner);
    }
    this.#parts.push(items.length === 0 ? '[]' : `${lineStart}]`);
  }

  #writeObject(members: Map<string, Json>, lineStart: string): void {
    const inner = lineStart + this.#indent;
    const comma = `,${inner}`;
    let before = `{${inner}`;
    for (const [key, member] of members) {
      let label = this.#keys.get(key);
      if (label === undefined) {
        label = quote(key) + this.#colon;
        if (this.#keys.size < PARTS_TO_JOIN) this.#keys.set(key, label);
      }
      this.#parts.push(before, label);
      this.write(member, inner);
      before = comma;
    }
    this.#parts.push(members.size === 0 ? '{}' : `${lineStart}}`);
  }
}

/** Lays it out as `JSON.stringify` does. With no `indent` it is one line with no spaces. */
export function formatJson(json: Json, indent = ''): string {
  const writer = new Writer(indent);
  writer.write(json, indent && '\n');
  return writer.finish();
}
