import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import { abandonCall, findCallable, matchEntries, passArgument } from './arguments.js';
import { type Builtin, findBuiltins } from './builtin-scope.js';
import type { CheckContext } from './context.js';
import { isCastable, isConvertible } from './conversions.js';
import { bindPlaceholder, findUnmetNeed, isGeneric, substitute } from './generics.js';
import type { Expression } from './tree.js';
import {
  describeSignature,
  describeType,
  INVALID,
  isInvalid,
  JSON_TYPE,
  type Parameter,
  type RoutineType,
  type Type,
} from './types.js';

export interface CheckedCall {
  value: Expression;
  builtin?: Builtin;
}

interface Candidate {
  builtin: Builtin;
  type: RoutineType;
  nodes: (ast.Expression | undefined)[];
}

export function checkBuiltinCall(
  checker: CheckContext,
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

  // A form that takes Json does not rob the one other form of the context that its argument may need.
  const others = candidates.filter(({ type }) => type.parameters[0]!.type.kind !== 'Json');
  const sole = others.length === 1 ? others[0] : undefined;
  const first = checker.infer(
    firstNode,
    sole && substitute(sole.type.parameters[0]!.type, suggest(sole.type, context)),
  );
  const chosen =
    chooseForm(
      candidates.filter(({ nodes }) => nodes[0] === firstNode),
      first.type,
    ) ?? sole;
  if (chosen && !isInvalid(first.type)) return checkCandidate(checker, node, chosen, first, context);
  if (!chosen)
    checker.refuse(
      firstNode.at,
      `'${builtins[0]!.name}' does not take ${describeType(first.type)}`,
      listForms(builtins),
    );
  return { value: { kind: 'empty', type: INVALID } };
}

/** The form for the type of the first argument. Json fits another type only if that leaves no choice. */
function chooseForm(candidates: Candidate[], first: Type): Candidate | undefined {
  const wanted = ({ type }: Candidate): Type => type.parameters[0]!.type;
  const fitting = candidates.find(
    (form) => bindPlaceholder(wanted(form), first) ?? isConvertible(first, wanted(form)),
  );
  if (fitting || first.kind !== 'Json') return fitting;
  const castable = candidates.filter((form) => isCastable(first, substitute(wanted(form), JSON_TYPE)));
  return castable.length === 1 ? castable[0] : undefined;
}

/** What the placeholder must be for the result to have the type that its surroundings suggest. */
function suggest({ result }: RoutineType, context: Type | undefined): Type | undefined {
  return context && !isGeneric(context) ? bindPlaceholder(result, context) : undefined;
}

/** For `Run("ls -l")`, where the usual advice to add brackets would name a program with a space in it. */
function refuseCommandLine(checker: CheckContext, value: Expression, at: Span): Expression {
  const line = value.kind === 'literal' ? String(value.value).trim() : '';
  const words = /^[\w ./=:@,+-]{1,60}$/.test(line) ? line.split(/ +/) : ['ls', '-l'];
  const hint = `no shell splits a command, so give its words: ["${words.join('", "')}"]`;
  return checker.refuse(at, 'expected Text[], found Text', hint);
}

function listForms(builtins: Builtin[]): string {
  return `it is ${builtins.map(({ name, type }) => describeSignature(type as RoutineType, name)).join(' or ')}`;
}

/** @param first The first argument, where it has been checked to choose the candidate. */
function checkCandidate(
  checker: CheckContext,
  node: ast.ExpressionOf<'call'>,
  { builtin, type, nodes }: Candidate,
  first: Expression | undefined,
  context: Type | undefined,
): CheckedCall {
  const suggested = suggest(type, context);
  let bound: Type | undefined;
  const args: (Expression | undefined)[] = [];
  for (const [index, parameter] of type.parameters.entries()) {
    const given = nodes[index];
    if (!given) continue;
    let value =
      (index === 0 && first) || checker.infer(given, substitute(parameter.type, bound ?? suggested));
    if (parameter.name === 'command' && parameter.type.kind === 'array' && value.type.kind === 'Text')
      value = refuseCommandLine(checker, value, given.at);
    bound ??= bindPlaceholder(parameter.type, value.type);
    if (value.type.kind === 'Json' && isGeneric(parameter.type)) bound ??= JSON_TYPE;
    const wanted = substitute(parameter.type, bound);
    args[index] = passArgument(checker, value, { ...parameter, type: wanted }, args, given.at);
    if (isGeneric(wanted)) bound = INVALID;
    forbidWaiting(checker, builtin, parameter, args[index], given.at);
  }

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

  return { builtin, value: makeBuiltinCall(checker, builtin, args, bound, node.at) };
}

/** A built-in calls the routine that it is given, such as a comparator, and cannot wait for it. */
export function forbidWaiting(
  checker: CheckContext,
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

/** Adds the defaults for the gaps in `given`. */
export function makeBuiltinCall(
  checker: CheckContext,
  builtin: Builtin,
  given: (Expression | undefined)[],
  bound: Type | undefined,
  at: Span,
): Expression {
  const { entry, type } = builtin;
  const { parameters, result } = type as RoutineType;
  const args = parameters.map((parameter, index): Expression => {
    const value = given[index] ?? checkFallback(checker, parameter, bound);
    const mayBeUnset = ['handle', 'Stream', 'error'].includes(parameter.type.kind);
    return mayBeUnset ? { kind: 'needed', type: value.type, operand: value } : value;
  });
  checker.builtinCalls.push({ builtin, args: [...args], at, routine: checker.scope.routine });
  if (entry.typed) args.unshift({ kind: 'object', type: INVALID, value: bound! });
  if (entry.waits) checker.waits.markWaiting(checker.scope.routine, at);

  const callable = { waitsAt: entry.waits && at, callers: [] };
  const callee: Expression = { kind: 'linked', type, entry };
  return { kind: 'call', type: substitute(result, bound), callee, callable, args };
}

/** A built-in's default is a literal or a built-in constant, which no name of the script can hide. */
function checkFallback(
  checker: CheckContext,
  { fallback, type }: Parameter,
  bound: Type | undefined,
): Expression {
  const node = fallback as ast.Expression;
  if (node.kind === 'name') return { kind: 'linked', type, entry: findBuiltins(node.text)![0]!.entry };
  return checker.expect(node, substitute(type, bound));
}
