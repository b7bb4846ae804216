import type { ExpressionOf } from '../check/tree.js';
import { isMutable } from '../check/types.js';
import type { Emitter } from './emitter.js';
import { emitOwned, emitSteady } from './values.js';
import { Changes } from './walk.js';

const OPERATORS: Readonly<Record<string, string>> = { '=': '===', '<>': '!==', And: '&&', Or: '||' };

export function emitBinary(emitter: Emitter, node: ExpressionOf<'binary'>): string {
  const { left, right, type } = node;
  if (type.kind === 'array' && isMutable(type.element))
    return applyOperator(emitter, node, emitOwned(emitter, left), emitOwned(emitter, right));
  return applyOperator(
    emitter,
    node,
    emitSteady(emitter, left, () => Changes.of([right])),
    emitter.emit(right),
  );
}

function applyOperator(emitter: Emitter, node: ExpressionOf<'binary'>, left: string, right: string): string {
  const { operator } = node;
  const { kind } = node.left.type;
  const known = node.right.kind === 'literal' ? Number(node.right.value) : NaN;
  if (kind === 'Time' && operator !== '=' && operator !== '<>')
    return `(orderTimes(${left},${right})${operator}0)`;
  if (!['Number', 'Text', 'Logical'].includes(kind)) {
    if (operator === '+') return `join${kind === 'Bytes' ? 'Bytes' : 'Arrays'}(${left},${right})`;
    return `(${operator === '=' ? '' : '!'}areEqual(${left},${right}))`;
  }
  if (operator === '^')
    return Number.isInteger(known) && known >= 0 ? `(${left}**${right})` : `raise(${left},${right})`;
  if (operator === '/' && !known) {
    const [divisor, again] = emitter.hold(right);
    return `(${left}/(${divisor}===0?failDivision():${again}))`;
  }
  if (operator !== 'Mod') return `(${left}${OPERATORS[operator] ?? operator}${right})`;
  if (!(known > 0)) return `modulo(${left},${right})`;
  const [rest, again] = emitter.hold(`${left}%${right}`);
  return `(${rest}<0?modulo(${again},${right}):${again})`;
}
