import type { Expression, Statement, StatementOf } from '../check/tree.js';
import type { Emitter } from './emitter.js';
import { emitExpression, emitIndexed } from './expressions.js';
import { emitFlagTable } from './flag-tables.js';
import { emitFor, emitOver, emitWhile } from './loops.js';

export function emitBlock(emitter: Emitter, body: Statement[]): string {
  const statements = body.map((statement) => {
    emitter.frame.freeTemporaries();
    return `${emitter.mark(statement.at)};${emitStatement(emitter, statement)}\n`;
  });
  return statements.join('');
}

function emitStatement(emitter: Emitter, node: Statement): string {
  const emit = (child: Expression): string => emitExpression(emitter, child);
  switch (node.kind) {
    case 'declare': {
      const value = emitFlagTable(emitter, node) ?? emit(node.value);
      return `let v${node.variable.id}=${node.variable.boxed ? `{value:${value}}` : value};`;
    }
    case 'assign':
      return emitAssignment(emitter, node);
    case 'call':
      return `${emit(node.call)};`;
    case 'place':
      emitter.counts.calls++;
      return `run.place(${emit(node.call.callee)},[${node.call.args.map(emit).join()}],${node.placement.map(emit).join()});`;
    case 'output':
      return `run.print(${emit(node.text)});`;
    case 'return':
      return `return ${node.value ? emit(node.value) : ''};`;
    case 'throw':
      return `throw toThrowable(${emit(node.value)});`;
    case 'break':
      return 'break;';
    case 'continue':
      return emitter.frame.loops > 0 ? 'continue;' : 'return;';
    case 'if':
      return emitIf(emitter, node);
    case 'while':
      return emitWhile(emitter, node);
    case 'for':
      return emitFor(emitter, node);
    case 'over':
      return emitOver(emitter, node);
    case 'try':
      return emitTry(emitter, node);
  }
}

/** The value comes first, because computing it may replace or shorten what the target is a part of. */
function emitAssignment(emitter: Emitter, { target, value }: StatementOf<'assign'>): string {
  const emit = (child: Expression): string => emitExpression(emitter, child);
  if (target.kind === 'variable') return `${emit(target)}=${emit(value)};`;
  const held = emitter.frame.takeTemporary();
  const start = `${held}=${emit(value)};`;
  if (target.kind !== 'index') return `${start}${emit(target)}=${held};`;
  if (target.container.type.kind === 'Map')
    return `${start}${emit(target.container)}.set(${emit(target.index)},${held});`;
  const [items, itemsAgain] = emitter.hold(emitIndexed(emitter, target.container));
  const [index, indexAgain] = emitter.hold(emit(target.index));
  return `${start}if(${items}[${index}]===undefined)failIndex(${itemsAgain},${indexAgain});${itemsAgain}[${indexAgain}]=${held};`;
}

/** The branches stand side by side: V8 parses `else if` by recursion, and a long chain would overflow it. */
function emitIf(emitter: Emitter, { branches, otherwise }: StatementOf<'if'>): string {
  const label = emitter.takeLabel();
  const tests = branches.map(({ at, condition, body }) => {
    const test = `${emitter.mark(at)};if(${emitExpression(emitter, condition)})`;
    return `${test}{${emitBlock(emitter, body)}break ${label}}`;
  });
  return `${label}:{${tests.join('')}${emitBlock(emitter, otherwise)}}`;
}

function emitTry(emitter: Emitter, { body, handlers, cleanup }: StatementOf<'try'>): string {
  let code = emitBlock(emitter, body);
  if (handlers.length > 0) {
    const tests = handlers.map(({ errorClass, variable, body }) => {
      const binding = variable ? `const v${variable.id}=error;` : '';
      return `if(run.failures.claim(error,${emitter.link(errorClass)})){${binding}${emitBlock(emitter, body)}}else `;
    });
    code = `try{${code}}catch(e){const error=run.intercept(e);${tests.join('')}throw error}`;
  }
  if (!cleanup) return code;
  const guarded = `run.cleanups++;try{${emitBlock(emitter, cleanup)}}finally{run.cleanups--}`;
  return `try{${code}}finally{const failedAt=at;${guarded}at=failedAt}`;
}
