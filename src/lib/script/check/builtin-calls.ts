import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import { type Argument, matchEntries, passArgument, separateArguments } from './arguments.js';
import { type Builtin, findBuiltins } from './builtin-scope.js';
import { abandonCall, type CheckedCall, findCallable } from './calls.js';
import type { Checker } from './checker.js';
import { expect, infer, isConvertible } from './expressions.js';
import { bindPlaceholder, findUnmetNeed, isGeneric, substitute } from './generics.js';
import { copyOf, own } from './places.js';
import type { Expression } from './tree.js';
import {
  describeSignature,
  describeType,
  INVALID,
  isInvalid,
  isMutable,
  type Parameter,
  type RoutineType,
  type Type,
} from './types.js';

interface Candidate {
  builtin: Builtin;
  type: RoutineType;
  nodes: (ast.Expression | undefined)[];
}

export function checkBuiltinCall(
  checker: Checker,
  node: ast.ExpressionOf<'call'>,
  builtins: Builtin[],
  context: Type | undefined,
): CheckedCall {
  const matches = builtins.map((builtin) => {
    const type = builtin.type as RoutineType;
    return { builtin, type, ...matchEntries(node, type, builtin.name) };
  });
  const candidates = matches.filter(({ problem }) => !problem);
  if (candidates.length === 0) {
    const { at, message, hint } = matches.at(-1)!.problem!;
    checker.refuse(at, message, builtins.length > 1 ? listForms(builtins) : hint);
    return { value: abandonCall(checker, node) };
  }
  const firstNode = candidates[0]!.nodes[0];
  if (candidates.length === 1 || !firstNode)
    return checkCandidate(checker, node, candidates[0]!, undefined, context);

  const first = infer(checker, firstNode);
  const chosen = candidates.find(({ type, nodes }) => {
    const wanted = type.parameters[0]!.type;
    return (
      nodes[0] === firstNode && (bindPlaceholder(wanted, first.type) ?? isConvertible(first.type, wanted))
    );
  });
  if (chosen && !isInvalid(first.type)) return checkCandidate(checker, node, chosen, first, context);
  if (!chosen)
    checker.refuse(
      firstNode.at,
      `'${builtins[0]!.name}' does not take ${describeType(first.type)}`,
      listForms(builtins),
    );
  return { value: { kind: 'empty', type: INVALID } };
}

function listForms(builtins: Builtin[]): string {
  return `it is ${builtins.map(({ name, type }) => describeSignature(type as RoutineType, name)).join(' or ')}`;
}

/** @param first The first argument, where it has been checked to choose the candidate. */
function checkCandidate(
  checker: Checker,
  node: ast.ExpressionOf<'call'>,
  { builtin, type, nodes }: Candidate,
  first: Expression | undefined,
  context: Type | undefined,
): CheckedCall {
  const suggested = context && !isGeneric(context) ? bindPlaceholder(type.result, context) : undefined;
  let bound: Type | undefined;
  const args = type.parameters.map((parameter, index): Argument | undefined => {
    const given = nodes[index];
    if (!given) return undefined;
    const value =
      (index === 0 && first) || infer(checker, given, substitute(parameter.type, bound ?? suggested));
    bound ??= bindPlaceholder(parameter.type, value.type);
    const wanted = substitute(parameter.type, bound);
    const passed = passArgument(checker, value, parameter, wanted, given.at);
    if (isGeneric(wanted)) bound = INVALID;
    forbidWaiting(checker, builtin, parameter, passed.value, given.at);
    return passed;
  });

  bound ??= suggested;
  if (isGeneric(type) && !bound) {
    const hint = 'assign it to a variable of the type that you want';
    return { value: checker.refuse(node.at, `the type that '${builtin.name}' should give is unknown`, hint) };
  }
  const unmet = findUnmetNeed(type, bound);
  if (unmet)
    return {
      value: checker.refuse(node.at, `'${builtin.name}' does not work on ${describeType(bound!)}`, unmet),
    };

  const given = args.filter((arg) => arg !== undefined);
  const separated = separateArguments(
    checker,
    given,
    type.parameters.filter((_, index) => args[index]),
  );
  const values = args.map((arg) => arg && separated[given.indexOf(arg)]);
  return { builtin, value: makeBuiltinCall(checker, builtin, values, bound, node.at) };
}

/** A built-in calls the routine that it is given, such as a comparator, and cannot wait for it. */
export function forbidWaiting(
  checker: Checker,
  { name }: Builtin,
  parameter: Parameter,
  value: Expression,
  at: Span,
): void {
  if (parameter.type.kind !== 'routine' || value.type.kind !== 'routine') return;
  const hint =
    value.kind === 'routine'
      ? 'read what it needs beforehand'
      : 'a variable counts as waiting when any routine of its signature that is used as a value waits';
  checker.waits.forbid(
    findCallable(checker, value),
    at,
    `the routine given to '${name}' must not wait`,
    hint,
  );
}

/**
 * Adds the defaults, and the copies that spare a built-in from knowing about values: one that changes a `Ref`
 * gets its own copy of the items, and the items that any other returns are copied.
 */
export function makeBuiltinCall(
  checker: Checker,
  builtin: Builtin,
  given: (Expression | undefined)[],
  bound: Type | undefined,
  at: Span,
): Expression {
  const { entry, type } = builtin;
  const { parameters, result } = type as RoutineType;
  const changes = parameters.some(({ passing }) => passing === 'Ref');
  const args = parameters.map((parameter, index): Expression => {
    const value = given[index] ?? checkFallback(checker, parameter, bound);
    if (['handle', 'Stream', 'error'].includes(parameter.type.kind))
      return { kind: 'needed', type: value.type, operand: value };
    return changes && parameter.passing !== 'Ref' && isGeneric(parameter.type) ? own(value) : value;
  });
  checker.builtinCalls.push({ builtin, args: [...args], at, routine: checker.scope.routine });
  if (entry.typed) args.unshift({ kind: 'object', type: INVALID, value: bound! });
  if (entry.waits) checker.waits.markWaiting(checker.scope.routine, at);

  const callable = { waitsAt: entry.waits && at, callers: [] };
  const callee: Expression = { kind: 'linked', type, entry };
  const call: Expression = { kind: 'call', type: substitute(result, bound), callee, callable, args };
  return !changes && !entry.typed && isGeneric(result) && isMutable(bound!) ? copyOf(call) : call;
}

/** A built-in's default is a literal or a built-in constant, which no name of the script can hide. */
function checkFallback(checker: Checker, { fallback, type }: Parameter, bound: Type | undefined): Expression {
  const node = fallback as ast.Expression;
  if (node.kind === 'name') return { kind: 'linked', type, entry: findBuiltins(node.text)![0]!.entry };
  return expect(checker, node, substitute(type, bound));
}
