import type * as ast from '../syntax/ast.js';
import { findBuiltinType, findErrorEntry } from './builtin-scope.js';
import { checkCall } from './calls.js';
import type { CheckContext } from './context.js';
import { checkText } from './literals.js';
import { checkFor, checkJump, checkOver, checkWhile } from './loops.js';
import { declareVariable } from './names.js';
import { checkChangeable } from './places.js';
import { resolveType } from './resolve-types.js';
import type { Expression, Handler, Statement, Variable } from './tree.js';
import { describeType, LOGICAL, NUMBER, type RoutineType } from './types.js';

export function checkStatements(
  checker: CheckContext,
  body: ast.Statement[],
  opening?: [ast.Name, Variable],
): Statement[] {
  const { variables } = checker.scope;
  const declared = body.flatMap((node) =>
    node.kind === 'declare' ? node.variables.map(({ name }) => name) : [],
  );
  const fresh = declared.concat(opening?.[0] ?? []).filter(({ text }) => !variables.has(text));
  if (opening) declareVariable(checker, ...opening);
  const statements = body.flatMap((node) => checker.nested(node.at, () => checkStatement(checker, node)));
  for (const { text } of fresh) variables.delete(text);
  return statements;
}

function checkStatement(checker: CheckContext, node: ast.Statement): Statement | Statement[] {
  const { at } = node;
  switch (node.kind) {
    case 'declare':
      return checkDeclaration(checker, node);
    case 'assign': {
      const target = checker.infer(node.target);
      const changeable = checkChangeable(
        checker,
        target,
        node.target.at,
        'assign to a variable, a field or an item',
      );
      const value = changeable
        ? checker.expect(node.value, target.type)
        : checker.infer(node.value, target.type);
      return { kind: 'assign', at, target, value };
    }
    case 'call':
      return checkCallStatement(checker, node);
    case 'output':
      return { kind: 'output', at, text: checkText(checker, [...node.values, '\n']) };
    case 'return':
      return checkReturn(checker, node);
    case 'throw': {
      const value = checker.infer(node.value);
      if (!['error', 'Text', 'invalid'].includes(value.type.kind))
        checker.refuse(
          node.value.at,
          `${describeType(value.type)} cannot be thrown`,
          'write Throw Error("what went wrong");',
        );
      return { kind: 'throw', at, value };
    }
    case 'Break':
    case 'Continue':
      return checkJump(checker, node.kind, at);
    case 'if': {
      const branches = node.branches.map(({ condition, body }) => ({
        at: condition.at,
        condition: checker.expect(condition, LOGICAL),
        body: checker.checkBlock(body),
      }));
      return { kind: 'if', at, branches, otherwise: checker.checkBlock(node.otherwise) };
    }
    case 'while':
      return checkWhile(checker, node);
    case 'for':
      return checkFor(checker, node);
    case 'over':
      return checkOver(checker, node);
    case 'try':
      return checkTry(checker, node);
  }
}

function checkDeclaration(checker: CheckContext, node: ast.Declaration): Statement[] {
  const type = resolveType(checker.types, node.type);
  return node.variables.map(({ name, value: given }) => {
    const value: Expression = given ? checker.expect(given, type) : { kind: 'empty', type };
    const variable = checker.makeVariable(name.text, type, 'local', node.constant ? 'constant' : undefined);
    return { kind: 'declare', at: name.at, variable: declareVariable(checker, name, variable), value };
  });
}

function checkCallStatement(
  checker: CheckContext,
  { at, call: node, placement }: ast.StatementOf<'call'>,
): Statement {
  const { value: call, builtin } = checkCall(checker, node, undefined);
  if (builtin && !builtin.entry.waits && !['nothing', 'invalid'].includes(call.type.kind)) {
    if (!(builtin.type as RoutineType).parameters.some(({ passing }) => passing === 'Ref'))
      checker.refuse(
        node.at,
        `the result of '${builtin.name}' is not used`,
        'it changes nothing: assign its result',
      );
  }
  const shape = call.kind === 'call' && (call.callee.type as RoutineType).shape;
  if (placement && !shape && call.type.kind !== 'invalid')
    checker.refuse(node.at, "only a Shape can be placed with '=>'", "define it with 'Shape'");
  const values = placement || shape ? checkPlacement(checker, placement) : [];
  if (shape) return { kind: 'place', at, call, placement: values };
  return { kind: 'call', at, call, ends: builtin?.entry.ends ?? false };
}

/** The position, the angle and the scale. A shape that is only called stands at the origin. */
function checkPlacement(checker: CheckContext, placement: ast.Placement | undefined): Expression[] {
  const point = findBuiltinType('Point')!;
  const number = (given: ast.Expression | undefined, value: number): Expression =>
    given ? checker.expect(given, NUMBER) : { kind: 'literal', type: NUMBER, value };
  const position: Expression = placement
    ? checker.expect(placement.position, point)
    : { kind: 'empty', type: point };
  return [position, number(placement?.rotate, 0), number(placement?.scale, 1)];
}

function checkReturn(checker: CheckContext, { at, value: node }: ast.StatementOf<'return'>): Statement {
  const { routine, enclosing } = checker.scope;
  const { result } = routine.type;
  const barrier = enclosing.findLast(({ kind }) => kind !== 'loop');
  if (barrier)
    checker.refuse(
      at,
      `'Return' cannot leave a '${barrier.kind}' block`,
      'set a variable, and return after it',
    );
  if (!node) {
    if (result.kind !== 'nothing')
      checker.refuse(at, "this 'Return' needs a value", `'${routine.name}' gives ${describeType(result)}`);
    return { kind: 'return', at, value: undefined };
  }
  if (result.kind === 'nothing') {
    const hint =
      routine.name === 'Program'
        ? 'set the exit status with Exit(…)'
        : 'write its type: Function Number Name(…)';
    return { kind: 'return', at, value: checker.refuse(node.at, `'${routine.name}' gives no result`, hint) };
  }
  return { kind: 'return', at, value: checker.expect(node, result) };
}

function checkTry(checker: CheckContext, node: ast.StatementOf<'try'>): Statement {
  const { scope } = checker;
  const body = checker.checkBlock(node.body);
  const caught = new Set<string>();
  const handlers = node.handlers.map((handler) => checkHandler(checker, handler, node, caught));

  checker.hasFinally ||= Boolean(node.cleanup);
  scope.enclosing.push({ kind: 'Finally' });
  const cleanup = node.cleanup && checker.checkBlock(node.cleanup);
  scope.enclosing.pop();
  return { kind: 'try', at: node.at, body, handlers, cleanup };
}

/** @param caught The errors that the handlers before this one take. */
function checkHandler(
  checker: CheckContext,
  node: ast.Handler,
  owner: ast.Statement,
  caught: Set<string>,
): Handler {
  const at = (node.type ?? node.name ?? owner).at;
  const type = node.type
    ? resolveType(checker.types, { kind: 'named', at, name: node.type, of: undefined })
    : findBuiltinType('Error')!;
  if (type.kind !== 'error' && type.kind !== 'invalid')
    checker.refuse(
      at,
      `${describeType(type)} is not an error`,
      'name one such as FileNotFoundError, or Error for all',
    );
  for (let error = type.kind === 'error' ? type : undefined; error; error = error.parent) {
    if (caught.has(error.key))
      checker.refuse(
        at,
        `this 'Catch' is never reached`,
        `'Catch ${error.key}' above takes these errors: put it last`,
      );
  }
  caught.add(type.key);
  const variable = node.name && checker.makeVariable(node.name.text, type, 'borrowed', 'error');
  const body = checker.checkBlock(node.body, variable && [node.name!, variable]);
  return { errorClass: findErrorEntry(type.key)!, variable, body };
}

/** Whether running the statements can reach their end. */
export function canFinish(body: Statement[]): boolean {
  return body.every((statement) => {
    switch (statement.kind) {
      case 'return':
      case 'throw':
        return false;
      case 'call':
        return !statement.ends;
      case 'while':
        return !statement.endless;
      case 'if':
        return canFinish(statement.otherwise) || statement.branches.some((branch) => canFinish(branch.body));
      case 'try':
        return (
          [statement, ...statement.handlers].some((part) => canFinish(part.body)) &&
          canFinish(statement.cleanup ?? [])
        );
      default:
        return true;
    }
  });
}
