import { rootOf } from '../check/places.js';
import type { Expression, Statement, StatementOf } from '../check/tree.js';
import { emitAssignment } from './assignments.js';
import { emitOperands } from './calls.js';
import type { Emitter } from './emitter.js';
import { emitFlagTable } from './flag-tables.js';
import { emitFor, emitOver, emitWhile } from './loops.js';
import { emitOwned } from './values.js';

export function emitStatement(emitter: Emitter, node: Statement): string {
  const emit = (child: Expression): string => emitter.emit(child);
  switch (node.kind) {
    case 'declare': {
      const value = emitFlagTable(emitter, node) ?? emitOwned(emitter, node.value);
      return `let v${node.variable.id}=${emitter.sharing.boxed.has(node.variable) ? `{value:${value}}` : value};`;
    }
    case 'assign':
      return emitAssignment(emitter, node);
    case 'call':
      return `${emit(node.call)};`;
    case 'place': {
      const { steps, operands } = emitOperands(emitter, node.call, node.placement);
      const [shape, ...args] = operands;
      const placement = args.splice(node.call.args.length);
      return `${[...steps, `run.place(${shape},[${args.join()}],${placement.join()})`].join()};`;
    }
    case 'output':
      return `run.print(${emit(node.text)});`;
    case 'return':
      return emitReturn(emitter, node);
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

/** A local variable ends here and so needs no copy, unless a `Finally` may still change it. */
function emitReturn(emitter: Emitter, { value }: StatementOf<'return'>): string {
  if (!value) return 'return;';
  const moves = rootOf(value)?.storage === 'local' && emitter.frame.cleanups === 0;
  return `return ${moves ? emitter.emit(value) : emitOwned(emitter, value)};`;
}

/** The branches stand side by side: V8 parses `else if` by recursion, and a long chain would overflow it. */
function emitIf(emitter: Emitter, { branches, otherwise }: StatementOf<'if'>): string {
  const label = emitter.takeLabel();
  const tests = branches.map(({ at, condition, body }) => {
    emitter.frame.startStatement();
    const test = `${emitter.mark(at)};if(${emitter.emit(condition)})`;
    return `${test}{${emitter.emitBlock(body)}break ${label}}`;
  });
  return `${label}:{${tests.join('')}${emitter.emitBlock(otherwise)}}`;
}

function emitCatching(emitter: Emitter, { body, handlers }: StatementOf<'try'>): string {
  const code = emitter.emitBlock(body);
  if (handlers.length === 0) return code;
  const tests = handlers.map(({ errorClass, variable, body }) => {
    const binding = variable ? `const v${variable.id}=error;` : '';
    return `if(run.failures.claim(error,${emitter.link(errorClass)})){${binding}${emitter.emitBlock(body)}}else `;
  });
  return `try{${code}}catch(e){const error=run.intercept(e);${tests.join('')}throw error}`;
}

/** The count of `Finally` blocks is kept with no call, since the stack may be full. */
function emitTry(emitter: Emitter, node: StatementOf<'try'>): string {
  if (!node.cleanup) return emitCatching(emitter, node);
  emitter.frame.cleanups++;
  const body = `let failure;try{${emitCatching(emitter, node)}}catch(e){throw failure=e}`;
  emitter.frame.cleanups--;
  const cleanup = `try{${emitter.emitBlock(node.cleanup)}}catch(e){throw run.failures.displace(failure,failedAt,e)}`;
  const counted = `const failedAt=at,task=run.turns.task;task.cleanups++;${cleanup}finally{task.cleanups--}`;
  return `{${body}finally{${counted}at=failedAt;if(!failure)run.throwIfStopping()}}`;
}
