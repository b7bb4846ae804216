import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import { abandonCall, findCallable, matchEntries, passArgument } from './arguments.js';
import { checkBuiltinCall, type CheckedCall } from './builtin-calls.js';
import { findBuiltins } from './builtin-scope.js';
import type { CheckContext } from './context.js';
import { findOwnName, refuseUnknown } from './names.js';
import type { Expression, Routine } from './tree.js';
import { describeType, type RoutineType, type Type } from './types.js';

export function checkCall(
  checker: CheckContext,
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

  if (node.callee.kind === 'name' && !own && !builtins) {
    refuseUnknown(checker, node.callee, 'routine');
    return { value: abandonCall(checker, node) };
  }

  const callee = own?.kind === 'routine' ? own : checker.infer(node.callee);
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

function makeCall(checker: CheckContext, callee: Expression, args: Expression[], at: Span): Expression {
  const callable = findCallable(checker, callee);
  checker.waits.addCall(checker.scope.routine, callable, at);
  return { kind: 'call', type: (callee.type as RoutineType).result, callee, callable, args };
}

/** The names and defaults are those of `type`, which for a variable is not the type of the routine that it holds. */
function checkRoutineCall(
  checker: CheckContext,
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
  const args: Expression[] = [];
  for (const [index, parameter] of type.parameters.entries()) {
    const given = nodes[index];
    const routine = parameter.fallback as Routine;
    args.push(
      given
        ? passArgument(checker, checker.infer(given, parameter.type), parameter, args, given.at)
        : makeCall(checker, { kind: 'routine', type: routine.type, routine }, [], node.at),
    );
  }
  return makeCall(checker, callee, args, node.at);
}
