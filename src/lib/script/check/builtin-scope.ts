/* The checker's view of the table of built-ins. A signature is parsed when a script first names it. */
import type { ErrorEntry, RoutineEntry } from '../builtins/entry.js';
import { GROUPS } from '../builtins/table.js';
import { Diagnostics } from '../diagnostics.js';
import { Cursor } from '../syntax/cursor.js';
import { parseHeading, parseNamedType, parseTypeDefinition } from '../syntax/parse-types.js';
import { Source } from '../syntax/source.js';
import { resolveFields, resolveSignature, resolveType, type TypeScope } from './resolve-types.js';
import {
  BYTES,
  type ErrorType,
  type Field,
  JSON_TYPE,
  LOGICAL,
  NUMBER,
  TEXT,
  TIME,
  type Type,
} from './types.js';

export interface Builtin {
  readonly name: string;
  readonly entry: RoutineEntry;
  /** A routine type, unless it is a constant. */
  readonly type: Type;
}

const PLACEHOLDERS = ['T', 'Ordered', 'Data'];
const PRIMITIVES = [NUMBER, LOGICAL, TEXT, BYTES, TIME, JSON_TYPE];

const types = new Map(PRIMITIVES.map((type) => [type.key, type]));
const overloads = new Map<string, Builtin[]>();
let entriesByName: Map<string, RoutineEntry[]> | undefined;

function nameOfEntry({ signature }: RoutineEntry): string {
  const head = signature.split('(', 1)[0]!;
  return head.slice(head.lastIndexOf(' ') + 1);
}

function indexEntries(): Map<string, RoutineEntry[]> {
  if (entriesByName) return entriesByName;
  entriesByName = new Map();
  for (const entry of GROUPS.flatMap((group) => group.routines)) {
    const name = nameOfEntry(entry);
    entriesByName.set(name, [...(entriesByName.get(name) ?? []), entry]);
  }
  return entriesByName;
}

/** Parses a piece of the table, in which a script's own names mean nothing. */
function parseEntry<T>(text: string, parse: (cursor: Cursor, scope: TypeScope) => T): T {
  const diagnostics = new Diagnostics();
  const parsed = parse(new Cursor(new Source('<built-in>', text), diagnostics), {
    diagnostics,
    find: ({ text: key }) =>
      PLACEHOLDERS.includes(key) ? { kind: 'placeholder', key: `$${key}`, name: key } : findBuiltinType(key),
    listNames: listBuiltinTypes,
    makeFallback: (literal) => literal,
  });
  diagnostics.throwIfAny();
  return parsed;
}

function addFields(fields: Map<string, Field>, text = ''): void {
  parseEntry(`{${text}}`, (cursor, scope) => {
    const node = parseTypeDefinition(cursor);
    if (node.kind === 'record')
      resolveFields(scope, node, fields, (name) => ({ property: name.text, declaredAt: undefined }));
  });
}

export function findErrorEntry(name: string): ErrorEntry | undefined {
  return GROUPS.flatMap((group) => group.errors ?? []).find((entry) => entry.name === name);
}

export function findBuiltinType(name: string): Type | undefined {
  if (types.has(name)) return types.get(name);
  const error = findErrorEntry(name);
  const entry = error ?? GROUPS.flatMap((group) => group.types ?? []).find((type) => type.name === name);
  if (!entry) return undefined;

  const parent = error?.parent === undefined ? undefined : (findBuiltinType(error.parent) as ErrorType);
  const fields = new Map(parent?.fields);
  if (error) types.set(name, { kind: 'error', key: name, name, parent, fields });
  else
    types.set(
      name,
      entry.fields ? { kind: 'record', key: name, name, fields } : { kind: 'handle', key: name, name },
    );
  addFields(fields, entry.fields);
  return types.get(name);
}

export function listBuiltinTypes(): string[] {
  const declared = GROUPS.flatMap((group) => [...(group.types ?? []), ...(group.errors ?? [])]);
  return [...PRIMITIVES.map(({ key }) => key), ...declared.map(({ name }) => name)];
}

/** All the built-ins of a name, in the table's order. */
export function findBuiltins(name: string): Builtin[] | undefined {
  const entries = indexEntries().get(name);
  if (entries && !overloads.has(name)) {
    const parse = (cursor: Cursor, scope: TypeScope): Type =>
      cursor.accept('Const')
        ? resolveType(scope, parseNamedType(cursor))
        : resolveSignature(scope, parseHeading(cursor, cursor.accept('Shape')).signature);
    overloads.set(
      name,
      entries.map((entry) => ({ name, entry, type: parseEntry(entry.signature, parse) })),
    );
  }
  return overloads.get(name);
}

export function listBuiltins(): Iterable<string> {
  return indexEntries().keys();
}
