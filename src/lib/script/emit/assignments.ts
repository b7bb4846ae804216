import { parentOf, rootOf } from '../check/places.js';
import type { Expression, StatementOf, Variable } from '../check/tree.js';
import type { Emitter } from './emitter.js';
import { emitIndexes, emitStore } from './places.js';
import { emitOwned } from './values.js';
import { Changes, operandsOf } from './walk.js';

/** Whether computing it twice does no harm. */
function onlyReads(node: Expression): boolean {
  if (node.kind !== 'call') return operandsOf(node).every(onlyReads);
  const { callee, args } = node;
  const isPlain = callee.kind === 'linked' && !callee.entry.waits && callee.entry.effects.length === 0;
  return isPlain && args.every((arg) => arg.type.kind !== 'routine' && onlyReads(arg));
}

/** Whether it is the variable, a part of it, or a built-in's answer about either, such as `Get(counts, key, 0)`. */
function isAbout(node: Expression | undefined, variable: Variable): boolean {
  if (!node) return false;
  if (node.kind === 'variable') return node.variable === variable;
  return isAbout(node.kind === 'call' ? node.args[0] : parentOf(node), variable);
}

/** The operands under a tree of operators that all compute both their sides. */
function listOperands(node: Expression): Expression[] {
  const isOperator =
    node.kind === 'binary'
      ? !['And', 'Or'].includes(node.operator)
      : ['unary', 'cast', 'encode'].includes(node.kind);
  return isOperator ? operandsOf(node).flatMap(listOperands) : [node];
}

/**
 * In `total := total + Slow()`, the total from before the wait would lose what other iterations have added. So the
 * value is computed as usual, and then again from the variable as it is now and the other operands as they were.
 */
function emitUpdate(emitter: Emitter, { target, value }: StatementOf<'assign'>): string | undefined {
  const { frame } = emitter;
  if (!emitter.sharing.mayRace(frame)) return undefined;
  const { waits, places } = Changes.of([value]);
  const operands = listOperands(value);
  const kept = operands.filter((node) => !(isAbout(node, rootOf(target)!) && onlyReads(node)));
  if (!waits || places.length > 0 || kept.length === operands.length) return undefined;

  const temporaries = kept.map((node) => {
    const temporary = frame.takeTemporary();
    frame.computed.set(node, `(${temporary}=${emitOwned(emitter, node)})`);
    return temporary;
  });
  const first = emitter.emit(value);
  for (const [index, node] of kept.entries()) frame.computed.set(node, temporaries[index]!);
  return `(${first},${emitOwned(emitter, value)})`;
}

/** The value comes first, then the target's indexes, and then the target is found. */
export function emitAssignment(emitter: Emitter, node: StatementOf<'assign'>): string {
  const { target } = node;
  const value = emitUpdate(emitter, node) ?? emitOwned(emitter, node.value);
  if (target.kind === 'variable') return emitStore(emitter, target, value);
  const held = emitter.frame.takeTemporary();
  return `${[`${held}=${value}`, ...emitIndexes(emitter, target)].join()};${emitStore(emitter, target, held)}`;
}
