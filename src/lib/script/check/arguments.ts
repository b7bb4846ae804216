import { countOf } from '../diagnostics.js';
import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import type { Checker } from './checker.js';
import { convert, suggestName } from './expressions.js';
import { checkChangeable, copyOf, findOverlap, protect, recordChange, rootOf } from './places.js';
import type { Expression } from './tree.js';
import {
  describeSignature,
  describeType,
  isInvalid,
  type Parameter,
  type RoutineType,
  type Type,
} from './types.js';

export interface Problem {
  at: Span;
  message: string;
  hint: string;
}

/** One argument, and how many changes had been recorded once it was computed. */
export interface Argument {
  value: Expression;
  at: Span;
  changeCount: number;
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

/** Checks that a value can be passed to a parameter of this type. */
export function passArgument(
  checker: Checker,
  value: Expression,
  { passing, name }: Parameter,
  type: Type,
  at: Span,
): Argument {
  if (passing !== 'Ref')
    return { value: convert(checker, value, type, at), at, changeCount: checker.changeCount };
  if (value.type.key !== type.key && !isInvalid(value.type) && !isInvalid(type)) {
    const message = `expected ${describeType(type)}, found ${describeType(value.type)}`;
    checker.refuse(at, message, `'${name}' is a Ref parameter, so it needs a variable of just that type`);
  }
  checkChangeable(checker, value, at, `'${name}' is a Ref parameter, so it needs a variable`);
  return { value, at, changeCount: checker.changeCount };
}

/** Copies each argument that the call, or a later argument, could change while the routine is using it. */
export function separateArguments(
  checker: Checker,
  args: Argument[],
  parameters: readonly Parameter[],
): Expression[] {
  const refs = args.filter((_, index) => parameters[index]!.passing === 'Ref');
  const values = args.map((arg) => {
    const { value, at, changeCount } = arg;
    if (!refs.includes(arg))
      return refs.some((ref) => findOverlap(ref.value, value))
        ? copyOf(value)
        : protect(checker, value, changeCount);
    const earlier = refs.slice(0, refs.indexOf(arg)).filter((ref) => rootOf(ref.value) === rootOf(value));
    if (earlier.some((ref) => findOverlap(ref.value, value) === 'nested'))
      checker.refuse(
        at,
        'one Ref argument is a part of another',
        'pass the whole alone, or copy the part into a variable',
      );
    return value;
  });
  for (const { value } of refs) recordChange(checker, value);
  return values;
}
