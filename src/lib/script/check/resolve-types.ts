import { didYouMean } from '../../errors/internal.js';
import type { Diagnostics } from '../diagnostics.js';
import { TYPE_SIZE_LIMIT } from '../limits.js';
import type * as ast from '../syntax/ast.js';
import { KEYWORDS } from '../syntax/lexer.js';
import {
  containerOf,
  type Field,
  INVALID,
  NOTHING,
  type Parameter,
  routineOf,
  type RoutineType,
  type Type,
} from './types.js';

/** The names of types, for a script or for the table of built-ins. */
export interface TypeScope {
  readonly diagnostics: Diagnostics;
  find(name: ast.Name): Type | undefined;
  listNames(): Iterable<string>;
  makeFallback(value: ast.Expression, type: Type): Parameter['fallback'];
}

const CONTAINERS = ['Map', 'Heap', 'Stream'] as const;

/** What other languages call them. */
const FOREIGN: ReadonlyMap<string, string> = new Map([
  ...['int', 'integer', 'float', 'double', 'real'].map((name) => [name, 'Number'] as const),
  ...['string', 'str'].map((name) => [name, 'Text'] as const),
  ...['bool', 'boolean'].map((name) => [name, 'Logical'] as const),
  ...['date', 'datetime'].map((name) => [name, 'Time'] as const),
]);

export function resolveType(scope: TypeScope, node: ast.TypeNode): Type {
  const type = resolveUnlimited(scope, node);
  if (type.key.length > TYPE_SIZE_LIMIT.max)
    scope.diagnostics.stopAtLimit(node.at, TYPE_SIZE_LIMIT, 'put a part of it in a record');
  return type;
}

function resolveUnlimited(scope: TypeScope, node: ast.TypeNode): Type {
  if (node.kind === 'routine') return resolveSignature(scope, node.signature);
  if (node.kind === 'named') return resolveName(scope, node.name, node.of);
  // Brackets are counted in a loop, because the parser puts no limit on them.
  let [element, depth] = [node, 0] as [ast.TypeNode, number];
  for (; element.kind === 'array'; depth++) element = element.element;
  let type = resolveType(scope, element);
  while (depth-- > 0 && type.key.length <= TYPE_SIZE_LIMIT.max) type = containerOf('array', type);
  return type;
}

function resolveName(scope: TypeScope, name: ast.Name, of: ast.TypeNode | undefined): Type {
  const container = CONTAINERS.find((kind) => kind === name.text);
  if (container && of) return containerOf(container, resolveType(scope, of));
  const type = scope.find(name);
  if (type && !of) return type;

  const refuse = (message: string, hint: string | undefined): Type => {
    scope.diagnostics.report(name.at, message, hint);
    return INVALID;
  };
  if (container) return refuse(`'${container}' needs the type of its items`, `write ${container} Of Number`);
  if (of)
    return refuse(
      `'${name.text}' does not take 'Of'`,
      'Map, Heap and Stream do; an array is written Number[]',
    );
  // `output x;` has the form of a declaration.
  if (/^(output|print|echo)$/i.test(name.text))
    return refuse(`unknown type '${name.text}'`, 'print with Output a, b;');
  if (/^(return|throw)$/.test(name.text))
    return refuse(`unknown type '${name.text}'`, didYouMean(name.text, KEYWORDS));
  const foreign = FOREIGN.get(name.text.toLowerCase());
  const hint = didYouMean(foreign ?? name.text, [...scope.listNames(), ...CONTAINERS]);
  return refuse(`unknown type '${name.text}'`, hint);
}

export function resolveSignature(
  scope: TypeScope,
  { shape, result, parameters }: ast.Signature,
): RoutineType {
  const seen = new Set<string>();
  const resolved = parameters.map(({ name, passing, type: typeNode, fallback }): Parameter => {
    const type = resolveType(scope, typeNode);
    if (seen.has(name.text))
      scope.diagnostics.report(name.at, `there is already a parameter '${name.text}'`, 'rename one of them');
    seen.add(name.text);
    if (fallback && passing === 'Ref')
      scope.diagnostics.report(
        fallback.at,
        'a Ref parameter cannot have a default',
        'it needs a variable to change',
      );
    return { name: name.text, type, passing, fallback: fallback && scope.makeFallback(fallback, type) };
  });
  return routineOf(shape, result ? resolveType(scope, result) : NOTHING, resolved);
}

/** Fills in a record's fields, which is a step of its own so that they may mention the record. */
export function resolveFields(
  scope: TypeScope,
  node: ast.TypeNode & { kind: 'record' },
  fields: Map<string, Field>,
  place: (name: ast.Name, index: number) => Pick<Field, 'property' | 'declaredAt'>,
): void {
  for (const [index, { name, type }] of node.fields.entries()) {
    if (fields.has(name.text))
      scope.diagnostics.report(name.at, `there is already a field '${name.text}'`, 'rename one of them');
    fields.set(name.text, {
      name: name.text,
      ...place(name, index),
      type: resolveType(scope, type),
    });
  }
}
