import { didYouMean } from '../../errors/internal.js';
import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import { checkCall } from './calls.js';
import type { Checker } from './checker.js';
import { checkArray, checkBraces, checkText, checkTime } from './literals.js';
import { checkName } from './names.js';
import { checkBinary, checkUnary } from './operators.js';
import type { Expression } from './tree.js';
import {
  BYTES,
  describeType,
  findRoutineMisfit,
  isAssignable,
  LOGICAL,
  NUMBER,
  TEXT,
  type Type,
} from './types.js';

/** How to get from one type to another, by their keys. */
const CONVERSIONS: Readonly<Record<string, string>> = {
  'Text Number': 'read it with ToNumber(…)',
  'Text Time': 'write a time in single quotes, or read it with ParseTime(…)',
  'Bytes Text': 'decode it with Decode(…), or show it with ToHex(…)',
  'Number Logical': 'compare it, as in count <> 0',
  'Text Logical': 'compare it, as in name <> ""',
};

/**
 * Checks a value of any type.
 *
 * @param context The type that its surroundings suggest, which literals and some built-ins need.
 */
export function infer(checker: Checker, node: ast.Expression, context?: Type): Expression {
  const value = checker.nested(node.at, () => inferByKind(checker, node, context));
  if (value.type.kind !== 'nothing') return value;
  return checker.refuse(node.at, 'this call gives no value', 'call it as a statement of its own');
}

/** Checks a value that must be of a type. */
export function expect(checker: Checker, node: ast.Expression, type: Type): Expression {
  return convert(checker, infer(checker, node, type), type, node.at);
}

export function isConvertible(from: Type, to: Type): boolean {
  return isAssignable(from, to) || (from.kind === 'Text' && to.kind === 'Bytes');
}

export function convert(checker: Checker, value: Expression, type: Type, at: Span): Expression {
  if (isAssignable(value.type, type)) return value;
  if (isConvertible(value.type, type)) return { kind: 'encode', type: BYTES, operand: value };
  const [wanted, found] = [describeType(type), describeType(value.type)];
  const hint =
    wanted === found
      ? `the script's own '${found}' is not the built-in one`
      : explainMisfit(value.type, type);
  return checker.refuse(at, `expected ${wanted}, found ${found}`, hint);
}

function explainMisfit(found: Type, wanted: Type): string | undefined {
  if (found.kind === 'routine')
    return wanted.kind === 'routine'
      ? findRoutineMisfit(found, wanted)
      : 'call it with parentheses, even empty ones';
  if (wanted.kind === 'array' && isAssignable(found, wanted.element)) return 'put it between [ and ]';
  return (
    CONVERSIONS[`${found.key} ${wanted.key}`] ??
    (wanted.kind === 'Text' ? 'convert it with ToText(…)' : undefined)
  );
}

function inferByKind(checker: Checker, node: ast.Expression, context: Type | undefined): Expression {
  switch (node.kind) {
    case 'literal': {
      const { value } = node;
      return {
        kind: 'literal',
        value,
        type: typeof value === 'number' ? NUMBER : typeof value === 'string' ? TEXT : LOGICAL,
      };
    }
    case 'time':
      return checkTime(checker, node);
    case 'interpolation':
      return checkText(checker, node.pieces);
    case 'name':
      return checkName(checker, node, context);
    case 'array':
      return checkArray(checker, node, context);
    case 'braces':
      return checkBraces(checker, node, context);
    case 'unary':
      return checkUnary(checker, node);
    case 'binary':
      return checkBinary(checker, node, context);
    case 'field':
      return checkField(checker, node);
    case 'index':
      return checkIndex(checker, node);
    case 'call':
      return checkCall(checker, node, context).value;
  }
}

export function suggestName(name: string, names: Iterable<string>, what: string): string {
  const all = [...names];
  return (
    didYouMean(name, all) ??
    (all.length > 0 ? `its ${what} are ${all.slice(0, 20).join(', ')}` : `it has no ${what}`)
  );
}

function checkField(checker: Checker, node: ast.ExpressionOf<'field'>): Expression {
  const record = infer(checker, node.record);
  const { type } = record;
  const { text, at } = node.name;
  if (type.kind === 'invalid') return record;
  const field = 'fields' in type ? type.fields.get(text) : undefined;
  if (field) {
    checker.references?.push({ at, kind: 'field', type: field.type, declaredAt: field.declaredAt });
    return { kind: 'field', type: field.type, record, field };
  }
  let hint =
    'fields' in type
      ? suggestName(text, type.fields.keys(), 'fields')
      : 'only records and errors have fields';
  if (type.kind === 'Map') hint = `look a key up with ["${text}"]`;
  if (!('fields' in type) && /^(length|size|count)$/i.test(text)) hint = 'call Length(…)';
  return checker.refuse(at, `${describeType(type)} has no field '${text}'`, hint);
}

function checkIndex(checker: Checker, node: ast.ExpressionOf<'index'>): Expression {
  const container = infer(checker, node.container);
  const { type } = container;
  if (type.kind === 'invalid') return container;
  if (type.kind !== 'array' && type.kind !== 'Map' && type.kind !== 'Bytes') {
    const hint =
      type.kind === 'Text' ? 'use Slice(text, i, i + 1) or Characters(text)' : 'arrays, maps and Bytes can';
    return checker.refuse(node.container.at, `${describeType(type)} cannot be indexed`, hint);
  }
  const index = expect(checker, node.index, type.kind === 'Map' ? TEXT : NUMBER);
  return { kind: 'index', type: 'element' in type ? type.element : NUMBER, container, index };
}
