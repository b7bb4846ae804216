/* Changes a YAML text so that it holds another value, and keeps its comments. */
import { type Document, isMap, isNode, isScalar, isSeq, type Node, Pair, parseDocument } from 'yaml';
import { UnsupportedError } from '../../errors/index.js';
import { JSON_TYPE } from '../check/types.js';
import type { Json } from '../runtime/json/value.js';
import type { Warner } from '../runtime/options.js';
import { areEqual } from '../runtime/values.js';
import { mendLineEnds, readYaml } from './read-yaml.js';
import { writeYaml } from './write-yaml.js';

/** Nothing is lost here that reading warns of. */
const QUIET: Warner = { warnOnce: () => {} };

/** Every scalar stays a text, and so is written back as it was spelled. */
const parseAsWritten = (text: string): Document =>
  parseDocument(text, { schema: 'failsafe', uniqueKeys: false });
const makeNode = (json: Json): Node => parseAsWritten(writeYaml(json)).contents!;
const read = (text: string): Json => readYaml(JSON_TYPE, text, '', QUIET) as Json;

class Update {
  /** Replacements in the text, for as long as only scalars have changed. */
  splices: [start: number, end: number, text: string][] | undefined = [];

  /** Gives the node that is to stand for `node`, which may be itself. */
  apply(node: unknown, old: Json, value: Json): unknown {
    if (areEqual(old, value)) return node;
    if (isMap(node) && old instanceof Map && value instanceof Map)
      this.#applyToMembers(node.items, old, value);
    else if (isSeq(node) && Array.isArray(old) && Array.isArray(value))
      this.#applyToItems(node.items, old, value);
    else return this.#replace(node, value);
    return node;
  }

  #applyToMembers(pairs: Pair[], old: Map<string, Json>, value: Map<string, Json>): void {
    const byName = new Map(pairs.map((pair) => [String(pair.key), pair]));
    for (const [name, member] of value) {
      const pair = old.has(name) ? byName.get(name) : undefined;
      if (pair) pair.value = this.apply(pair.value, old.get(name)!, member);
      else if (!old.has(name) || !areEqual(old.get(name), member))
        this.#splice(pairs, pairs.length, 0, [new Pair(makeNode(name), makeNode(member))]);
    }
    for (const [name, pair] of byName)
      if (old.has(name) && !value.has(name)) this.#splice(pairs, pairs.indexOf(pair), 1, []);
  }

  /** Items are added or taken out where the two last differ, so that the others keep their comments. */
  #applyToItems(items: unknown[], old: Json[], value: Json[]): void {
    let paired = Math.min(old.length, value.length);
    for (let back = 1; paired > 0 && areEqual(old.at(-back), value.at(-back)); back++) paired--;
    for (let at = 0; at < paired; at++) items[at] = this.apply(items[at], old[at]!, value[at]!);
    const growth = value.length - old.length;
    if (growth !== 0)
      this.#splice(
        items,
        paired,
        Math.max(0, -growth),
        value.slice(paired, paired + Math.max(0, growth)).map(makeNode),
      );
  }

  #splice<T>(items: T[], at: number, count: number, added: T[]): void {
    this.splices = undefined;
    items.splice(at, count, ...added);
  }

  #replace(node: unknown, value: Json): Node {
    const fresh = makeNode(value);
    const text = writeYaml(value).slice(0, -1);
    const inLine =
      isScalar(node) && node.source && !node.type!.startsWith('BLOCK') && !/[\n,[\]{}]/.test(text);
    if (inLine && isScalar(fresh)) this.splices?.push([node.range![0], node.range![1], text]);
    else this.splices = undefined;
    if (!isNode(node)) return fresh;
    const { comment, commentBefore, spaceBefore } = node;
    return Object.assign(fresh, {
      comment,
      commentBefore,
      spaceBefore,
      anchor: 'anchor' in node ? node.anchor : undefined,
    });
  }
}

export function updateYaml(original: string, value: Json): string {
  // This comes first, since it refuses what is nested too deeply to parse.
  const old = read(original);
  const document = parseAsWritten(mendLineEnds(original));
  const update = new Update();
  document.contents = update.apply(document.contents, old, value) as Node;
  let text = original;
  try {
    if (!update.splices) text = document.toString({ lineWidth: 0, flowCollectionPadding: false });
    for (const [start, end, piece] of update.splices?.sort(([a], [b]) => b - a) ?? [])
      text = text.slice(0, start) + piece + text.slice(end);
    if (areEqual(read(text), value)) return original.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text;
  } catch {
    // An alias has lost its anchor, which the message below covers.
  }
  throw new UnsupportedError(
    'the change cannot be made in place, since an alias, a << or a tag bears on it',
    {
      hint: 'write it anew with ToYaml',
    },
  );
}
