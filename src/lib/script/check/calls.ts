import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import { type Argument, matchEntries, passArgument, separateArguments } from './arguments.js';
import { checkBuiltinCall } from './builtin-calls.js';
import { type Builtin, findBuiltins } from './builtin-scope.js';
import type { Checker } from './checker.js';
import { infer } from './expressions.js';
import { findOwnName } from './names.js';
import type { Callable, Expression, Routine } from './tree.js';
import { describeType, INVALID, type RoutineType, type Type } from './types.js';

export interface CheckedCall {
  value: Expression;
  builtin?: Builtin;
}

export function checkCall(
  checker: Checker,
  node: ast.ExpressionOf<'call'>,
  context: Type | undefined,
): CheckedCall {
  const name = node.callee.kind === 'name' ? node.callee.text : undefined;
  const own = node.callee.kind === 'name' ? findOwnName(checker, node.callee) : undefined;
  const builtins = name === undefined ? undefined : findBuiltins(name);
  if (!own && builtins?.[0]!.type.kind === 'routine') {
    const call = checkBuiltinCall(checker, node, builtins, context);
    checker.noteBuiltin(node.callee.at, call.builtin ?? builtins[0]);
    return call;
  }

  const callee = own?.kind === 'routine' ? own : infer(checker, node.callee);
  if (callee.type.kind === 'routine') {
    const title = node.callee.kind === 'field' ? node.callee.name.text : name;
    return { value: checkRoutineCall(checker, node, callee, callee.type, title) };
  }
  if (callee.type.kind !== 'invalid') {
    const hint =
      own && builtins ? `the script's own '${name}' hides the built-in` : 'only a routine takes parentheses';
    checker.refuse(node.callee.at, `${describeType(callee.type)} cannot be called`, hint);
  }
  return { value: abandonCall(checker, node) };
}

/** Looks for the mistakes in the arguments of a call that is itself mistaken. */
export function abandonCall(checker: Checker, node: ast.ExpressionOf<'call'>): Expression {
  for (const { value } of node.entries) infer(checker, value, INVALID);
  return { kind: 'empty', type: INVALID };
}

export function findCallable(checker: Checker, callee: Expression): Callable {
  return callee.kind === 'routine' ? callee.routine : checker.waits.holderOf(callee.type as RoutineType);
}

function makeCall(checker: Checker, callee: Expression, args: Expression[], at: Span): Expression {
  const callable = findCallable(checker, callee);
  checker.waits.addCall(checker.scope.routine, callable, at);
  return { kind: 'call', type: (callee.type as RoutineType).result, callee, callable, args };
}

/** The names and defaults are those of `type`, which for a variable is not the type of the routine that it holds. */
function checkRoutineCall(
  checker: Checker,
  node: ast.ExpressionOf<'call'>,
  callee: Expression,
  type: RoutineType,
  name: string | undefined,
): Expression {
  const { nodes, problem } = matchEntries(node, type, name);
  if (problem) {
    checker.refuse(problem.at, problem.message, problem.hint);
    return abandonCall(checker, node);
  }
  const args = type.parameters.map((parameter, index): Argument => {
    const given = nodes[index];
    if (given)
      return passArgument(
        checker,
        infer(checker, given, parameter.type),
        parameter,
        parameter.type,
        given.at,
      );
    const routine = parameter.fallback as Routine;
    const value = makeCall(checker, { kind: 'routine', type: routine.type, routine }, [], node.at);
    return { value, at: node.at, changeCount: checker.changeCount };
  });
  const values = separateArguments(checker, args, type.parameters).map((value, index): Expression => {
    if (type.parameters[index]!.passing !== 'Ref') return value;
    if (value.kind === 'variable') value.variable.boxed = true;
    return { kind: 'ref', type: value.type, operand: value };
  });
  return makeCall(checker, callee, values, node.at);
}
