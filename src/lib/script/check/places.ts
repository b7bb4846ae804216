/* A place is a variable, or a field or an item that a path leads to from one. */
import type { Span } from '../syntax/source.js';
import type { CheckContext } from './context.js';
import type { Expression, Variable } from './tree.js';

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

export function parentOf(value: Expression): Expression | undefined {
  return value.kind === 'field' ? value.record : value.kind === 'index' ? value.container : undefined;
}

/** A variable, then each field or item down to `value`. */
export function pathTo(value: Expression): Expression[] {
  const path = [value];
  for (let parent; (parent = parentOf(path.at(-1)!));) path.push(parent);
  return path.reverse();
}

/** The variable that a value is, or is a part of. */
export function rootOf(value: Expression): Variable | undefined {
  const [root] = pathTo(value);
  return root!.kind === 'variable' ? root!.variable : undefined;
}

/** Whether two places in one variable may be the `same`, or the first `inside` or `around` the second. */
export function comparePaths(a: Expression, b: Expression): 'same' | 'inside' | 'around' | undefined {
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
  if (diverge) return undefined;
  return left.length === right.length ? 'same' : left.length > right.length ? 'inside' : 'around';
}

/** Reports a target that cannot be changed, and says whether it can. */
export function checkChangeable(checker: CheckContext, target: Expression, at: Span, hint: string): boolean {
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
