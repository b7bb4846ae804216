/* The checked tree: every name is resolved, and every value has a type. Where to copy is for the emitter to say. */
import type { Linkable, RoutineEntry } from '../builtins/entry.js';
import type { BinaryOperator } from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import type { Builtin } from './builtin-scope.js';
import type { Field, RoutineType, Type } from './types.js';

export interface Variable {
  readonly id: number;
  readonly name: string;
  readonly type: Type;
  /** Only a `local` owns its value from the start. A `borrowed` one is a parameter, a constant or a loop's item. */
  readonly storage: 'local' | 'borrowed' | 'ref';
  /** What it is, when that forbids changing it. */
  readonly fixedAs: 'constant' | 'item' | 'counter' | 'error' | undefined;
  /** How many `Parallel` loops stand around its declaration. */
  readonly parallelDepth: number;
}

/** A routine, or all the routines that a variable of some signature may hold. */
export interface Callable {
  /** Where it calls something that waits. Complete once all routines are checked. */
  waitsAt: Span | undefined;
  readonly callers: { caller: Callable; at: Span }[];
}

export interface Routine extends Callable {
  readonly kind: 'routine';
  readonly id: number;
  /** For the call chain. A routine that only wraps a built-in has none. */
  readonly name: string | undefined;
  readonly type: RoutineType;
  parameters: Variable[];
  body: Statement[];
}

export type Expression = { type: Type } & (
  | { kind: 'literal'; value: number | string | boolean }
  | { kind: 'object'; value: object }
  | { kind: 'empty' }
  | { kind: 'variable'; variable: Variable }
  | { kind: 'routine'; routine: Routine }
  | { kind: 'linked'; entry: RoutineEntry }
  | { kind: 'array' | 'record'; items: Expression[] }
  /** The values as `Output` shows them, joined. */
  | { kind: 'text'; parts: Expression[] }
  | { kind: 'map'; entries: [Expression, Expression][] }
  /**
   * `encode` turns Text into Bytes, and `cast` turns data into Json or back. `ref` passes its operand as a place.
   * `needed` fails for a handle or an error that was never set.
   */
  | { kind: 'encode' | 'cast' | 'ref' | 'needed'; operand: Expression }
  | { kind: 'unary'; operator: '-' | '+' | 'Not'; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'field'; record: Expression; field: Field }
  | { kind: 'index'; container: Expression; index: Expression }
  | { kind: 'call'; callee: Expression; callable: Callable; args: Expression[] }
);

export type ExpressionOf<Kind> = Expression & { kind: Kind };

export interface Handler {
  errorClass: Linkable;
  variable: Variable | undefined;
  body: Statement[];
}

export type Statement = { at: Span } & (
  | { kind: 'declare'; variable: Variable; value: Expression }
  | { kind: 'assign'; target: Expression; value: Expression }
  | { kind: 'call'; call: Expression; ends: boolean }
  | { kind: 'place'; call: ExpressionOf<'call'>; placement: Expression[] }
  | { kind: 'output'; text: Expression }
  | { kind: 'return'; value: Expression | undefined }
  | { kind: 'throw'; value: Expression }
  | { kind: 'break' | 'continue' }
  | { kind: 'if'; branches: { at: Span; condition: Expression; body: Statement[] }[]; otherwise: Statement[] }
  | { kind: 'while'; condition: Expression; body: Statement[]; endless: boolean }
  | { kind: 'for'; variable: Variable; from: Expression; to: Expression; step: Expression; body: Statement[] }
  | {
      kind: 'over';
      variable: Variable;
      items: Expression;
      parallel: Expression | undefined;
      body: Statement[];
    }
  | { kind: 'try'; body: Statement[]; handlers: Handler[]; cleanup: Statement[] | undefined }
);

export type StatementOf<Kind> = Statement & { kind: Kind };

/** A call of a built-in, or its use as a value, whose arguments are then variables. */
export interface BuiltinCall {
  builtin: Builtin;
  /** One for each parameter, with the defaults filled in. */
  args: Expression[];
  at: Span;
  routine: Routine;
}

export interface Program {
  routines: Routine[];
  /** Each with the routine that computes it, in the order in which they are set. */
  constants: { variable: Variable; initializer: Routine }[];
  main: Routine;
  hasFinally: boolean;
}
