import type * as ast from '../syntax/ast.js';
import type { Checker } from './checker.js';
import { convert, expect, infer, isConvertible } from './expressions.js';
import { copyOf, protect } from './places.js';
import type { Expression } from './tree.js';
import {
  describeType,
  INVALID,
  isInvalid,
  isMutable,
  isOrdered,
  LOGICAL,
  NUMBER,
  type Type,
} from './types.js';

export function checkUnary(checker: Checker, node: ast.ExpressionOf<'unary'>): Expression {
  const type = node.operator === 'Not' ? LOGICAL : NUMBER;
  const operand = expect(checker, node.operand, type);
  return { kind: 'unary', type, operator: node.operator, operand };
}

export function checkBinary(
  checker: Checker,
  node: ast.ExpressionOf<'binary'>,
  context: Type | undefined,
): Expression {
  const { operator } = node;
  if (operator === 'And' || operator === 'Or') {
    const [left, right] = [expect(checker, node.left, LOGICAL), expect(checker, node.right, LOGICAL)];
    return { kind: 'binary', type: LOGICAL, operator, left, right };
  }

  let [left, right] = inferOperands(checker, node, operator === '+' ? context : undefined);
  if (isInvalid(left.type) || isInvalid(right.type)) return { kind: 'empty', type: INVALID };
  const common = [left.type, right.type].find(
    (type) => isConvertible(left.type, type) && isConvertible(right.type, type),
  );
  const type = common && findResultType(operator, common);
  if (!type) {
    const message = `'${operator}' does not work on ${describeType(left.type)} and ${describeType(right.type)}`;
    return checker.refuse(node.operatorAt, message, explainOperands(operator, left.type, right.type));
  }
  [left, right] = [convert(checker, left, common, node.at), convert(checker, right, common, node.at)];
  const value: Expression = { kind: 'binary', type, operator, left, right };
  return type.kind === 'array' && isMutable(type.element) ? copyOf(value) : value;
}

/** Each side gives its type to a literal on the other. */
function inferOperands(
  checker: Checker,
  node: ast.ExpressionOf<'binary'>,
  context: Type | undefined,
): [Expression, Expression] {
  if (
    !context &&
    ['array', 'braces'].includes(node.left.kind) &&
    !['array', 'braces'].includes(node.right.kind)
  ) {
    const right = infer(checker, node.right);
    return [infer(checker, node.left, right.type), right];
  }
  const left = infer(checker, node.left, context);
  const { changeCount } = checker;
  const right = infer(checker, node.right, left.type);
  return [protect(checker, left, changeCount), right];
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
