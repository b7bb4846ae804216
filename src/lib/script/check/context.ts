import type { Diagnostics } from '../diagnostics.js';
import { NESTING_LIMIT } from '../limits.js';
import type * as ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import type { Builtin } from './builtin-scope.js';
import type { Reference } from './references.js';
import { ScriptTypes } from './script-types.js';
import type { BuiltinCall, Expression, ExpressionOf, Routine, Statement, Variable } from './tree.js';
import { INVALID, routineOf, type RoutineType, type Type } from './types.js';
import { WaitGraph } from './waits.js';

/** What is known inside the routine that is being checked. */
export class RoutineScope {
  readonly routine: Routine;
  readonly variables = new Map<string, Variable>();
  /** The loops and `Finally` blocks around the current statement, innermost last. */
  readonly enclosing: { kind: 'loop' | 'Parallel' | 'Finally'; broken?: true }[] = [];
  parallelDepth = 0;

  constructor(routine: Routine) {
    this.routine = routine;
  }
}

/**
 * The state of one program's checking. The rules are the functions of this folder. They reach the parts of an
 * expression or a statement through the abstract methods, so that no rule imports the one that called it.
 */
export abstract class CheckContext {
  readonly diagnostics: Diagnostics;
  readonly types = new ScriptTypes(this);
  readonly waits = new WaitGraph();
  /** The script's own routines and constants, which hide built-ins of the same name. */
  readonly globals = new Map<string, ExpressionOf<'routine' | 'variable'>>();
  readonly routines: Routine[] = [];
  /** Constants that the one being checked must not use, because they are set after it. */
  readonly unsetConstants = new Set<Variable>();
  readonly deferred: { routine: Routine; value: ast.Expression }[] = [];
  readonly builtinCalls: BuiltinCall[] = [];
  /** Gathered only for a caller that asks. */
  readonly references: Reference[] | undefined;
  readonly #declarations = new Map<Variable | Routine, Span>();
  scope!: RoutineScope;
  hasFinally = false;
  #nextId = 1;
  #depth = 0;

  constructor(diagnostics: Diagnostics, references?: Reference[]) {
    this.diagnostics = diagnostics;
    this.references = references;
  }

  /**
   * Checks a value of any type.
   *
   * @param context The type that its surroundings suggest, which literals and some built-ins need.
   */
  abstract infer(node: ast.Expression, context?: Type): Expression;

  /** Checks a value that must be of a type. */
  abstract expect(node: ast.Expression, type: Type): Expression;

  /** Checks statements, whose variables end with them, as does the one that `opening` declares. */
  abstract checkBlock(body: ast.Statement[], opening?: [ast.Name, Variable]): Statement[];

  /** Notes a name that stands for a variable or a routine of the script. The first to be noted declares it. */
  noteName(at: Span, named: Variable | Routine): void {
    if (!this.references) return;
    if (!this.#declarations.has(named)) this.#declarations.set(named, at);
    const kind = 'body' in named ? 'routine' : named.fixedAs === 'constant' ? 'constant' : 'variable';
    this.references.push({ at, kind, type: named.type, declaredAt: this.#declarations.get(named) });
  }

  noteBuiltin(at: Span, builtin: Builtin): void {
    const { type } = builtin;
    const kind = type.kind === 'routine' ? 'routine' : 'constant';
    this.references?.push({ at, kind, type, declaredAt: undefined, builtin });
  }

  /** Reports a mistake, and gives a value that causes no further message. */
  refuse(at: Span, message: string, hint?: string): Expression {
    this.diagnostics.report(at, message, hint);
    return { kind: 'empty', type: INVALID };
  }

  nested<T>(at: Span, check: () => T): T {
    if (++this.#depth > NESTING_LIMIT.max)
      this.diagnostics.stopAtLimit(at, NESTING_LIMIT, 'move a part into a variable or a routine');
    const result = check();
    this.#depth--;
    return result;
  }

  takeId(): number {
    return this.#nextId++;
  }

  /** A routine that computes a default, which is checked once every name is known. */
  addFallback(value: ast.Expression, type: Type): Routine {
    const routine = this.addRoutine('a default', routineOf(false, type, []));
    this.deferred.push({ routine, value });
    return routine;
  }

  addRoutine(name: string | undefined, type: RoutineType): Routine {
    const id = this.takeId();
    const routine: Routine = {
      kind: 'routine',
      id,
      name,
      type,
      parameters: [],
      body: [],
      waitsAt: undefined,
      callers: [],
    };
    this.routines.push(routine);
    return routine;
  }

  /** Checks a routine's inside, which may be in the middle of checking another. */
  within(routine: Routine, check: () => void): void {
    const outer = this.scope;
    this.scope = new RoutineScope(routine);
    check();
    this.scope = outer;
  }

  makeVariable(
    name: string,
    type: Type,
    storage: Variable['storage'],
    fixedAs?: Variable['fixedAs'],
  ): Variable {
    const parallelDepth = this.scope?.parallelDepth ?? 0;
    return { id: this.takeId(), name, type, storage, fixedAs, parallelDepth };
  }
}
