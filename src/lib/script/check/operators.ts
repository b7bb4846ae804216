import type * as ast from '../syntax/ast.js';
import type { CheckContext } from './context.js';
import { convert, isCastable, isConvertible } from './conversions.js';
import type { Expression } from './tree.js';
import {
  describeType,
  INVALID,
  isInvalid,
  isOrdered,
  JSON_TYPE,
  LOGICAL,
  NUMBER,
  type Type,
} from './types.js';

export function checkUnary(checker: CheckContext, node: ast.ExpressionOf<'unary'>): Expression {
  const type = node.operator === 'Not' ? LOGICAL : NUMBER;
  const operand = checker.expect(node.operand, type);
  return { kind: 'unary', type, operator: node.operator, operand };
}

export function checkBinary(
  checker: CheckContext,
  node: ast.ExpressionOf<'binary'>,
  context: Type | undefined,
): Expression {
  const { operator } = node;
  if (operator === 'And' || operator === 'Or') {
    const [left, right] = [checker.expect(node.left, LOGICAL), checker.expect(node.right, LOGICAL)];
    return { kind: 'binary', type: LOGICAL, operator, left, right };
  }

  let [left, right] = inferOperands(
    checker,
    node,
    operator === '+' && context?.kind !== 'Json' ? context : undefined,
  );
  if (isInvalid(left.type) || isInvalid(right.type)) return { kind: 'empty', type: INVALID };
  const common = findCommonType(operator, left.type, right.type);
  const type = common && findResultType(operator, common);
  if (!type) {
    const message = `'${operator}' does not work on ${describeType(left.type)} and ${describeType(right.type)}`;
    return checker.refuse(node.operatorAt, message, explainOperands(operator, left.type, right.type));
  }
  [left, right] = [convert(checker, left, common, node.at), convert(checker, right, common, node.at)];
  return { kind: 'binary', type, operator, left, right };
}

/** Json is compared as Json, so that `=` never fails. For the other operators it takes the other side's type. */
function findCommonType(operator: ast.BinaryOperator, left: Type, right: Type): Type | undefined {
  if (left.kind !== 'Json' && right.kind !== 'Json')
    return [left, right].find((type) => isConvertible(left, type) && isConvertible(right, type));
  const other = left.kind === 'Json' ? right : left;
  if (operator === '=' || operator === '<>') return isCastable(other, JSON_TYPE) ? JSON_TYPE : undefined;
  if (other.kind === 'Json') return /^[+<>]/.test(operator) ? undefined : NUMBER;
  return isCastable(JSON_TYPE, other) ? other : undefined;
}

/** Each side gives its type to a literal on the other. */
function inferOperands(
  checker: CheckContext,
  node: ast.ExpressionOf<'binary'>,
  context: Type | undefined,
): [Expression, Expression] {
  const lend = ({ type }: Expression): Type | undefined =>
    type.kind !== 'Json' || node.operator === '=' || node.operator === '<>' ? type : undefined;
  if (
    !context &&
    ['array', 'braces'].includes(node.left.kind) &&
    !['array', 'braces'].includes(node.right.kind)
  ) {
    const right = checker.infer(node.right);
    return [checker.infer(node.left, lend(right)), right];
  }
  const left = checker.infer(node.left, context);
  return [left, checker.infer(node.right, lend(left))];
}

function findResultType(operator: ast.BinaryOperator, operands: Type): Type | undefined {
  if (operator === '=' || operator === '<>') return LOGICAL;
  if (/^[<>]/.test(operator)) return isOrdered(operands) ? LOGICAL : undefined;
  const joins = operator === '+' && ['Text', 'Bytes', 'array'].includes(operands.kind);
  return joins || operands.kind === 'Number' ? operands : undefined;
}

function explainOperands(operator: string, left: Type, right: Type): string {
  const has = (kind: Type['kind']): boolean => left.kind === kind || right.kind === kind;
  if (has('routine')) return 'call a routine with parentheses, even empty ones';
  if (left.kind === 'Json' && right.kind === 'Json') return 'put one side in a Number or a Text first';
  if (operator === '+' && has('array'))
    return 'join two arrays of one type, or add one item with Append(list, item)';
  if (operator === '+' && has('Text'))
    return "convert the other side with ToText(…), or give 'Output' several values";
  if (has('Time') && has('Text')) return 'write a time in single quotes, or read it with ParseTime(…)';
  if (has('Time') && /^[+-]$/.test(operator)) return 'use AddDays, DiffDays and their kin';
  if (has('Text') && has('Number')) return 'read the text with ToNumber(…)';
  if (/^[<>]=?$/.test(operator)) return 'it compares two numbers, two texts or two times';
  return operator === '=' || operator === '<>' ? 'both sides must have one type' : 'it needs two numbers';
}
