import { PARALLEL_LIMIT } from '../limits.js';
import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import type { CheckContext, RoutineScope } from './context.js';
import type { Expression, Statement, Variable } from './tree.js';
import { describeType, INVALID, LOGICAL, NUMBER, TEXT, type Type } from './types.js';

function checkLoopBody(
  checker: CheckContext,
  loop: RoutineScope['enclosing'][number],
  body: ast.Statement[],
  opening?: [ast.Name, Variable],
): Statement[] {
  checker.scope.enclosing.push(loop);
  const statements = checker.checkBlock(body, opening);
  checker.scope.enclosing.pop();
  return statements;
}

export function checkWhile(checker: CheckContext, node: ast.StatementOf<'while'>): Statement {
  const condition = checker.expect(node.condition, LOGICAL);
  const loop: RoutineScope['enclosing'][number] = { kind: 'loop' };
  const body = checkLoopBody(checker, loop, node.body);
  const endless = condition.kind === 'literal' && condition.value === true && !loop.broken;
  return { kind: 'while', at: node.at, condition, body, endless };
}

export function checkFor(checker: CheckContext, node: ast.StatementOf<'for'>): Statement {
  const [from, to] = [checker.expect(node.from, NUMBER), checker.expect(node.to, NUMBER)];
  const step: Expression = node.step
    ? checker.expect(node.step, NUMBER)
    : { kind: 'literal', type: NUMBER, value: 1 };
  if (step.kind === 'literal' && step.value === 0)
    checker.refuse(node.step!.at, 'a step of 0 never ends', "use 'While True Do' for an endless loop");
  const variable = checker.makeVariable(node.name.text, NUMBER, 'borrowed', 'counter');
  const body = checkLoopBody(checker, { kind: 'loop' }, node.body, [node.name, variable]);
  return { kind: 'for', at: node.at, variable, from, to, step, body };
}

function findItemType(checker: CheckContext, type: Type, at: Span): Type {
  if (type.kind === 'array' || type.kind === 'Stream') return type.element;
  if (type.kind === 'Map') return TEXT;
  if (type.kind === 'Json') return type;
  if (type.kind === 'Bytes') return NUMBER;
  if (type.kind === 'invalid') return INVALID;
  const hints: Partial<Record<Type['kind'], string>> = {
    Text: 'go over Lines(text), Split(text, ",") or Characters(text)',
    Number: 'count with For i From 1 To n Do',
    Heap: 'go over Items(heap), or Pop until it is empty',
  };
  const hint = hints[type.kind] ?? 'it takes an array, a map, a stream, Json or Bytes';
  return checker.refuse(at, `'Over' cannot go through ${describeType(type)}`, hint).type;
}

export function checkOver(checker: CheckContext, node: ast.StatementOf<'over'>): Statement {
  const { scope } = checker;
  const items = checker.infer(node.items);
  const parallel = node.parallel && checker.expect(node.parallel, NUMBER);
  if (parallel?.kind === 'literal' && !(Number.isInteger(parallel.value) && Number(parallel.value) > 0))
    checker.refuse(
      node.parallel!.at,
      "'Parallel' needs a whole number from 1 up",
      'it is how many iterations may overlap',
    );
  if (parallel || items.type.kind === 'Stream') checker.waits.markWaiting(scope.routine, node.at);

  scope.parallelDepth += Number(Boolean(parallel));
  if (scope.parallelDepth > PARALLEL_LIMIT.max)
    checker.diagnostics.stopAtLimit(node.at, PARALLEL_LIMIT, 'move the inner loops into a routine');
  const variable = checker.makeVariable(
    node.name.text,
    findItemType(checker, items.type, node.items.at),
    'borrowed',
    'item',
  );
  const body = checkLoopBody(checker, { kind: parallel ? 'Parallel' : 'loop' }, node.body, [
    node.name,
    variable,
  ]);
  scope.parallelDepth -= Number(Boolean(parallel));
  return { kind: 'over', at: node.at, variable, items, parallel, body };
}

export function checkJump(checker: CheckContext, word: 'Break' | 'Continue', at: Span): Statement {
  const inner = checker.scope.enclosing.at(-1);
  if (!inner) checker.refuse(at, `'${word}' is outside a loop`, "leave a routine with 'Return'");
  else if (inner.kind === 'Finally')
    checker.refuse(at, `'${word}' cannot leave a 'Finally' block`, "move it after 'EndTry'");
  else if (word === 'Break' && inner.kind === 'Parallel')
    checker.refuse(
      at,
      "'Break' cannot leave a 'Parallel' loop",
      "set a variable, and skip the other items with 'Continue'",
    );
  else if (word === 'Break') inner.broken = true;
  return { kind: word === 'Break' ? 'break' : 'continue', at };
}
