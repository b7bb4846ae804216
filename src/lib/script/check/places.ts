/*
 * Records, arrays, maps and heaps are values, but copying them at every use would be slow. They are copied
 * where they are kept (`own`), and where something could change them while they are in use (`protect`).
 */
import type { Span } from '../syntax/source.js';
import type { Checker } from './checker.js';
import type { Expression, Variable } from './tree.js';
import { isMutable } from './types.js';

const FIXED_HINTS = {
  constant: 'copy it into a variable and change that',
  item: 'change the array through an index: For i From 0 To Length(list) - 1 Do',
  counter: "use 'While' for a counter that you move yourself",
  error: 'throw a new one',
};

const FIXED_NAMES = {
  constant: 'a Const',
  item: "a loop's item",
  counter: "a loop's counter",
  error: 'a caught error',
};

function parentOf(value: Expression): Expression | undefined {
  return value.kind === 'field' ? value.record : value.kind === 'index' ? value.container : undefined;
}

/** A variable, then each field or item down to `value`. */
function pathTo(value: Expression): Expression[] {
  const path = [value];
  for (let parent; (parent = parentOf(path.at(-1)!));) path.push(parent);
  return path.reverse();
}

/** The variable that a value is, or is a part of. */
export function rootOf(value: Expression): Variable | undefined {
  const [root] = pathTo(value);
  return root!.kind === 'variable' ? root!.variable : undefined;
}

export function copyOf(value: Expression): Expression {
  return isMutable(value.type) ? { kind: 'copy', type: value.type, operand: value } : value;
}

/** A value that nothing else refers to. */
export function own(value: Expression): Expression {
  return rootOf(value) ? copyOf(value) : value;
}

/** Copies a value if its variable has changed since `changeCount` was read. */
export function protect(checker: Checker, value: Expression, changeCount: number): Expression {
  const root = isMutable(value.type) ? rootOf(value) : undefined;
  if (!root) return value;
  const lastChange =
    root.storage === 'ref' ? (checker.scope.refChanges.get(root.type.key) ?? 0) : root.lastChange;
  return lastChange > changeCount ? copyOf(value) : value;
}

/** Whether two values may be in the same place (`same`), or one inside the other (`nested`). */
export function findOverlap(a: Expression, b: Expression): 'same' | 'nested' | undefined {
  const [first, second] = [rootOf(a), rootOf(b)];
  if (!first || !second) return undefined;
  const mayAlias = first.storage === 'ref' && second.storage === 'ref' && first.type.key === second.type.key;
  if (first !== second && !mayAlias) return undefined;
  const [left, right] = [pathTo(a), pathTo(b)];
  const diverge = left.some((step, index) => {
    const other = right[index];
    if (step.kind === 'field' && other?.kind === 'field') return step.field !== other.field;
    if (step.kind !== 'index' || other?.kind !== 'index') return false;
    return (
      step.index.kind === 'literal' &&
      other.index.kind === 'literal' &&
      step.index.value !== other.index.value
    );
  });
  return diverge ? undefined : left.length === right.length ? 'same' : 'nested';
}

/** Reports a target that cannot be changed, and says whether it can. */
export function checkChangeable(checker: Checker, target: Expression, at: Span, hint: string): boolean {
  const refuse = (message: string, advice: string): false => (checker.refuse(at, message, advice), false);
  if (target.type.kind === 'invalid') return false;
  const owner = parentOf(target);
  if (owner?.type.kind === 'Bytes')
    return refuse('Bytes cannot be changed', 'make new ones with Slice, + or ToBytes');
  if (
    pathTo(target)
      .slice(0, -1)
      .some(({ type }) => type.kind === 'error')
  )
    return refuse('an error cannot be changed', FIXED_HINTS.error);
  const root = rootOf(target);
  if (!root) return refuse('this cannot be changed', hint);
  const { fixedAs, name } = root;
  return (
    !fixedAs || refuse(`'${name}' is ${FIXED_NAMES[fixedAs]} and cannot be changed`, FIXED_HINTS[fixedAs])
  );
}

export function recordChange(checker: Checker, target: Expression): void {
  const root = rootOf(target);
  if (!root) return;
  root.lastChange = ++checker.changeCount;
  if (root.storage === 'ref') checker.scope.refChanges.set(root.type.key, root.lastChange);
  if (root.parallelDepth < checker.scope.parallelDepth) root.shared = true;
}
