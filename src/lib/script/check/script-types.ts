import { NESTING_LIMIT } from '../limits.js';
import type { Diagnostics } from '../diagnostics.js';
import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import { findBuiltinType, listBuiltinTypes } from './builtin-scope.js';
import type { Reference } from './references.js';
import { resolveFields, resolveType, type TypeScope } from './resolve-types.js';
import { INVALID, type Parameter, type RecordType, type Type } from './types.js';

interface Definition {
  name: ast.Name;
  node: ast.TypeNode;
  type: Type | 'resolving' | undefined;
}

/** What this needs of the checker. */
interface Owner {
  readonly diagnostics: Diagnostics;
  readonly references: Reference[] | undefined;
  takeId(): number;
  nested<T>(at: Span, check: () => T): T;
  addFallback(value: ast.Expression, type: Type): Parameter['fallback'];
}

/** The types that a script can name: its own first, then the built-in ones. */
export class ScriptTypes implements TypeScope {
  readonly #checker: Owner;
  readonly #definitions = new Map<string, Definition>();
  /** How deeply each record holds others directly, by key. It is 0 while that is being measured. */
  readonly #heights = new Map<string, number>();

  constructor(checker: Owner) {
    this.#checker = checker;
  }

  get diagnostics(): Diagnostics {
    return this.#checker.diagnostics;
  }

  /** Takes all of a program's `Type` declarations, which may use each other in any order. */
  define(declarations: ast.File['types']): void {
    const records: [Definition, RecordType, number][] = [];
    for (const { name, type: node } of declarations) {
      if (this.#definitions.has(name.text)) {
        this.diagnostics.report(name.at, `the type '${name.text}' is already defined`, 'rename one of them');
        continue;
      }
      const definition: Definition = { name, node, type: undefined };
      this.#definitions.set(name.text, definition);
      if (node.kind !== 'record') continue;
      const id = this.#checker.takeId();
      definition.type = { kind: 'record', key: `#${id}`, name: name.text, fields: new Map() };
      records.push([definition, definition.type, id]);
    }
    for (const { name } of this.#definitions.values()) this.find(name);
    for (const [{ node }, { fields }, id] of records)
      if (node.kind === 'record')
        resolveFields(this, node, fields, ({ at }, index) => ({
          property: `r${id}_${index}`,
          declaredAt: at,
        }));
    for (const [{ name }, record] of records) this.#measure(record, name);
  }

  find(name: ast.Name): Type | undefined {
    const definition = this.#definitions.get(name.text);
    const type = definition ? this.#resolve(definition, name) : findBuiltinType(name.text);
    if (type)
      this.#checker.references?.push({ at: name.at, kind: 'type', type, declaredAt: definition?.name.at });
    return type;
  }

  #resolve(definition: Definition, name: ast.Name): Type {
    if (definition.type === 'resolving') {
      const hint = 'only a record can mention itself: Type Node = { Node[] children };';
      this.diagnostics.report(name.at, `the type '${name.text}' is defined by itself`, hint);
      return INVALID;
    }
    if (!definition.type) {
      definition.type = 'resolving';
      const type = this.#checker.nested(name.at, () => resolveType(this, definition.node));
      definition.type =
        definition.node.kind === 'named' && !definition.node.of ? type : { ...type, name: name.text };
    }
    return definition.type;
  }

  listNames(): string[] {
    return [...this.#definitions.keys(), ...listBuiltinTypes()];
  }

  makeFallback(value: ast.Expression, type: Type): Parameter['fallback'] {
    return this.#checker.addFallback(value, type);
  }

  /** A record that holds itself would have no end. */
  #measure(record: RecordType, reportAt: ast.Name): number {
    const known = this.#heights.get(record.key);
    if (known === 0) {
      const { at } = this.#definitions.get(record.name!)!.name;
      this.diagnostics.report(
        at,
        `the record '${record.name}' contains itself`,
        `hold it in an array: ${record.name}[]`,
      );
    }
    if (known !== undefined) return known;
    this.#heights.set(record.key, 0);
    let height = 1;
    for (const { type } of record.fields.values()) {
      if (type.kind !== 'record') continue;
      height = Math.max(height, 1 + this.#checker.nested(reportAt.at, () => this.#measure(type, reportAt)));
    }
    if (height > NESTING_LIMIT.max)
      this.diagnostics.stopAtLimit(reportAt.at, NESTING_LIMIT, 'use fewer records inside records');
    this.#heights.set(record.key, height);
    return height;
  }
}
