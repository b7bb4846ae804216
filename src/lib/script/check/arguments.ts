import { countOf, suggestName } from '../diagnostics.js';
import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import type { CheckContext } from './context.js';
import { convert } from './conversions.js';
import { checkChangeable, comparePaths, rootOf } from './places.js';
import type { Callable, Expression } from './tree.js';
import {
  describeSignature,
  describeType,
  INVALID,
  isInvalid,
  type Parameter,
  type RoutineType,
} from './types.js';

export interface Problem {
  at: Span;
  message: string;
  hint: string;
}

/** Pairs a call's entries with the parameters. A gap in `nodes` is a parameter that takes its default. */
export function matchEntries(
  call: ast.ExpressionOf<'call'>,
  type: RoutineType,
  name: string | undefined,
): { nodes: (ast.Expression | undefined)[]; problem?: Problem } {
  const { parameters } = type;
  const nodes = parameters.map((): ast.Expression | undefined => undefined);
  const title = name === undefined ? 'this routine' : `'${name}'`;
  const refuse = (
    at: Span,
    message: string,
    hint = `it is ${describeSignature(type, name)}`,
  ): { nodes: []; problem: Problem } => ({
    nodes: [],
    problem: { at, message, hint },
  });

  for (const [position, { label, value }] of call.entries.entries()) {
    if (!label && call.entries[position - 1]?.label)
      return refuse(value.at, 'this argument needs a name', 'named arguments come last');
    if (label && label.kind !== 'name') return refuse(label.at, "expected a parameter's name before '->'");
    const index = label ? parameters.findIndex((parameter) => parameter.name === label.text) : position;
    if (index >= parameters.length)
      return refuse(
        value.at,
        `${title} takes ${countOf(parameters.length, 'argument')}, not ${call.entries.length}`,
      );
    if (index === -1) {
      const hint = suggestName(
        label!.text,
        parameters.map((parameter) => parameter.name),
        'parameters',
      );
      return refuse(label!.at, `${title} has no parameter '${label!.text}'`, hint);
    }
    if (nodes[index]) return refuse(label!.at, `the argument '${label!.text}' is given twice`);
    nodes[index] = value;
  }
  const missing = parameters.find(({ fallback }, index) => !nodes[index] && !fallback);
  return missing ? refuse(call.at, `${title} needs the argument '${missing.name}'`) : { nodes };
}

/**
 * Checks that a value can be passed to a parameter of this type.
 *
 * @param earlier The arguments before it.
 */
export function passArgument(
  checker: CheckContext,
  value: Expression,
  { passing, name, type }: Parameter,
  earlier: readonly (Expression | undefined)[],
  at: Span,
): Expression {
  if (passing !== 'Ref') return convert(checker, value, type, at);
  if (value.type.key !== type.key && !isInvalid(value.type) && !isInvalid(type)) {
    const message = `expected ${describeType(type)}, found ${describeType(value.type)}`;
    checker.refuse(at, message, `'${name}' is a Ref parameter, so it needs a variable of just that type`);
  }
  checkChangeable(checker, value, at, `'${name}' is a Ref parameter, so it needs a variable`);
  // This is most likely a slip. Where it cannot be seen, behind other Refs, both stay right as places.
  const isNested = (other: Expression | undefined): boolean =>
    other?.kind === 'ref' &&
    rootOf(other.operand) === rootOf(value) &&
    (comparePaths(other.operand, value) ?? 'same') !== 'same';
  if (earlier.some(isNested))
    checker.refuse(
      at,
      'one Ref argument is a part of another',
      'pass the whole alone, or copy the part into a variable',
    );
  return { kind: 'ref', type: value.type, operand: value };
}

/** Looks for the mistakes in the arguments of a call that is itself mistaken. */
export function abandonCall(checker: CheckContext, node: ast.ExpressionOf<'call'>): Expression {
  for (const { value } of node.entries) checker.infer(value, INVALID);
  return { kind: 'empty', type: INVALID };
}

export function findCallable(checker: CheckContext, callee: Expression): Callable {
  return callee.kind === 'routine' ? callee.routine : checker.waits.holderOf(callee.type as RoutineType);
}
