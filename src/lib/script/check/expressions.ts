import { suggestName } from '../diagnostics.js';
import type * as ast from '../syntax/ast.js';
import { checkCall } from './calls.js';
import type { CheckContext } from './context.js';
import { checkArray, checkBraces, checkText, checkTime } from './literals.js';
import { checkName } from './names.js';
import { checkBinary, checkUnary } from './operators.js';
import type { Expression } from './tree.js';
import { describeType, LOGICAL, NUMBER, TEXT, type Type } from './types.js';

export function checkExpression(
  checker: CheckContext,
  node: ast.Expression,
  context: Type | undefined,
): Expression {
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

function checkField(checker: CheckContext, node: ast.ExpressionOf<'field'>): Expression {
  const record = checker.infer(node.record);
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
  if (type.kind === 'Map' || type.kind === 'Json') hint = `look a key up with ["${text}"]`;
  if (!('fields' in type) && /^(length|size|count)$/i.test(text)) hint = 'call Length(…)';
  return checker.refuse(at, `${describeType(type)} has no field '${text}'`, hint);
}

function checkIndex(checker: CheckContext, node: ast.ExpressionOf<'index'>): Expression {
  const container = checker.infer(node.container);
  const { type } = container;
  if (type.kind === 'invalid') return container;
  if (type.kind === 'Json') {
    const index = checker.infer(node.index);
    if (['Text', 'Number', 'Json', 'invalid'].includes(index.type.kind))
      return { kind: 'index', type, container, index };
    const hint = "an object's member has a Text, and an array's item a Number";
    return checker.refuse(node.index.at, `${describeType(index.type)} cannot be an index`, hint);
  }
  if (type.kind !== 'array' && type.kind !== 'Map' && type.kind !== 'Bytes') {
    const hint =
      type.kind === 'Text'
        ? 'use Slice(text, i, i + 1) or Characters(text)'
        : 'arrays, maps, Json and Bytes can';
    return checker.refuse(node.container.at, `${describeType(type)} cannot be indexed`, hint);
  }
  const index = checker.expect(node.index, type.kind === 'Map' ? TEXT : NUMBER);
  return { kind: 'index', type: 'element' in type ? type.element : NUMBER, container, index };
}
