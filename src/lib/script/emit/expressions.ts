import { rootOf } from '../check/places.js';
import type { Expression, ExpressionOf } from '../check/tree.js';
import type { RecordType } from '../check/types.js';
import { type Emitter, readVariable } from './emitter.js';
import { emitCopy, emitEmpty, emitRecord } from './values.js';

const OPERATORS: Readonly<Record<string, string>> = { '=': '===', '<>': '!==', And: '&&', Or: '||' };

/** The code is always safe to put beside an operator or before a `.`. */
export function emitExpression(emitter: Emitter, node: Expression): string {
  const emit = (child: Expression): string => emitExpression(emitter, child);
  switch (node.kind) {
    case 'literal': {
      const code = JSON.stringify(node.value);
      return code.startsWith('-') ? `(${code})` : code;
    }
    case 'object':
      return emitter.object(node.value);
    case 'empty':
      return emitEmpty(emitter, node.type);
    case 'variable':
      emitter.usedWhole.add(node.variable);
      return readVariable(node.variable);
    case 'routine':
      return `f${node.routine.id}`;
    case 'linked':
      return emitter.link(node.entry);
    case 'array':
      return `[${node.items.map(emit).join()}]`;
    case 'record':
      return emitRecord(node.type as RecordType, node.items.map(emit));
    case 'text': {
      const parts = node.parts.map((part) =>
        part.type.kind === 'Text' ? emit(part) : `formatValue(${emitter.object(part.type)},${emit(part)})`,
      );
      return `(${parts.join('+') || '""'})`;
    }
    case 'map':
      return `new Map([${node.entries.map((entry) => `[${entry.map(emit).join()}]`).join()}])`;
    case 'copy':
      return emitCopy(emitter, node.type, emit(node.operand));
    case 'encode':
      return `encodeName(${emit(node.operand)})`;
    case 'needed':
      return `need(${emit(node.operand)})`;
    case 'ref':
      return emitRef(emitter, node.operand);
    case 'unary':
      return `(${node.operator === 'Not' ? '!' : node.operator}${emit(node.operand)})`;
    case 'binary':
      return emitBinary(emitter, node);
    case 'field': {
      const { record, field } = node;
      if (record.type.kind !== 'error') return `${emit(record)}.${field.property}`;
      return `(readError(${emit(record)},"${field.property}")??${emitEmpty(emitter, node.type)})`;
    }
    case 'index': {
      const [container, containerAgain] = emitter.hold(emitIndexed(emitter, node.container));
      const [index, indexAgain] = emitter.hold(emit(node.index));
      // No value of a script is undefined, so one comparison is the whole bounds check.
      if (node.container.type.kind === 'Map') return `(${container}.get(${index})??failKey(${indexAgain}))`;
      const item = `(${container}[${index}]??failIndex(${containerAgain},${indexAgain}))`;
      return node.type.kind === 'Logical' ? `(!!${item})` : item;
    }
    case 'call':
      return emitCall(emitter, node);
  }
}

/** The container of an item that is read or assigned. */
export function emitIndexed(emitter: Emitter, container: Expression): string {
  return container.kind === 'variable'
    ? readVariable(container.variable)
    : emitExpression(emitter, container);
}

/** A `Ref` is anything with a `value` property. */
function emitRef(emitter: Emitter, place: Expression): string {
  const emit = (child: Expression): string => emitExpression(emitter, child);
  emitter.counts.refs++;
  if (place.kind === 'field') return `new FieldRef(${emit(place.record)},"${place.field.property}")`;
  if (place.kind !== 'index') return `v${rootOf(place)!.id}`;
  return `new ${place.container.type.kind === 'Map' ? 'Key' : 'Item'}Ref(${emit(place.container)},${emit(place.index)})`;
}

/** For a value that is in use across a wait, during which another iteration of a `Parallel` loop may change it. */
export function emitSteady(emitter: Emitter, node: Expression): string {
  const root = emitter.program.parallel ? rootOf(node) : undefined;
  const code = emitExpression(emitter, node);
  return root && (root.shared || root.storage === 'ref') ? emitCopy(emitter, node.type, code) : code;
}

function emitCall(emitter: Emitter, { callee, callable, args }: ExpressionOf<'call'>): string {
  const builtin = callee.kind === 'linked';
  const parameters = callee.type.kind === 'routine' ? callee.type.parameters : [];
  const target = emitExpression(emitter, callee);
  const values = args.map((arg, index) =>
    callable.waitsAt && parameters[index]?.passing !== 'Ref'
      ? emitSteady(emitter, arg)
      : emitExpression(emitter, arg),
  );
  if (builtin && parameters.some(({ passing }) => passing === 'Ref')) emitter.counts.refs++;
  if (!builtin) emitter.counts.calls++;
  if (!callable.waitsAt) return `${target}(${values.join()})`;
  emitter.counts.waits++;
  return `(await ${target}(${(builtin ? values : [...values, 'depth+1']).join()}))`;
}

function emitBinary(emitter: Emitter, node: ExpressionOf<'binary'>): string {
  const before = { ...emitter.counts };
  const left = emitExpression(emitter, node.left);
  const between = { ...emitter.counts };
  const right = emitExpression(emitter, node.right);
  const { waits, refs } = emitter.counts;

  // In `total + Slow()`, reading `total` before the wait would lose what other iterations add meanwhile.
  const onlyReads =
    between.calls === before.calls && between.waits === before.waits && between.refs === before.refs;
  const lazy = node.operator === 'And' || node.operator === 'Or';
  if (!emitter.program.parallel || lazy || !onlyReads || waits === between.waits || refs > between.refs)
    return applyOperator(emitter, node, left, right);
  const temporary = emitter.frame.takeTemporary();
  return `(${temporary}=${right},${applyOperator(emitter, node, left, temporary)})`;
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
  return `(${rest}<0?${again}+${right}:${again})`;
}
