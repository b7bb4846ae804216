/*
 * Who can change what. A routine's variable changes in three ways only: by the routine's own assignments and `Ref`
 * arguments, through another of its `Ref` parameters that names the same data, and by another iteration of a
 * `Parallel` loop while it waits. Each copy or lookup that the emitter leaves out rests on an answer from here.
 */
import { comparePaths, rootOf } from '../check/places.js';
import type {
  Callable,
  Expression,
  ExpressionOf,
  Program,
  Routine,
  Statement,
  Variable,
} from '../check/tree.js';
import { type Changes, operandsOf, partsOf } from './walk.js';

/** Where some code stands. */
export interface Position {
  readonly routine: Routine;
  /** How many `Parallel` loops of that routine stand around it. */
  readonly parallelDepth: number;
}

/** A call of a script's routine that passes places. */
interface RefCall extends Position {
  callable: Callable;
  places: Expression[];
}

export function listPlaces(args: readonly Expression[]): Expression[] {
  return args.filter((arg) => arg.kind === 'ref').map((arg) => (arg as ExpressionOf<'ref'>).operand);
}

export class Sharing {
  /** Assigned or passed as `Ref`, whole or in part. */
  readonly changed = new Set<Variable>();
  /** May be given a whole new value. */
  readonly replaced = new Set<Variable>();
  /** Passed whole to a `Ref` parameter of the script, so that it lives in a box. */
  readonly boxed = new Set<Variable>();
  /** Used other than by reading or assigning an item. */
  readonly usedWhole = new Set<Variable>();
  readonly #changedInParallel = new Set<Variable>();
  /** Those that some call gives two places that may overlap. */
  readonly #aliased = new Set<Callable>();
  /** Those that wait, and that some call gives a place that another iteration may change. */
  readonly #raced = new Set<Callable>();
  readonly #refCalls = new Map<Callable, RefCall[]>();

  constructor({ routines }: Program) {
    const held = new Map<Callable, Routine[]>();
    for (const routine of routines) {
      this.#refCalls.set(routine, []);
      this.#addBlock(routine.body, { routine, parallelDepth: 0 });
      for (const { caller } of routine.callers) {
        if ('body' in caller) continue;
        if (!held.has(caller)) held.set(caller, []);
        held.get(caller)!.push(routine);
      }
    }
    // What holds for a routine's parameters may then hold for those that it passes them on to.
    const pending = [...routines];
    const mark = (marked: Set<Callable>, callable: Callable): void => {
      if (marked.has(callable)) return;
      marked.add(callable);
      if ('body' in callable) pending.push(callable as Routine);
      for (const routine of held.get(callable) ?? []) mark(marked, routine);
    };
    for (const routine of pending) {
      for (const call of this.#refCalls.get(routine)!) {
        const { callable, places } = call;
        if (places.some((a, index) => places.slice(0, index).some((b) => this.#compare(a, b, call))))
          mark(this.#aliased, callable);
        if (callable.waitsAt && places.some((place) => this.#isRaced(place, call)))
          mark(this.#raced, callable);
      }
    }
  }

  /** Whether nothing but a routine's own use of a `Ref` parameter can change or move what that names. */
  hasRefsToItself(routine: Routine): boolean {
    return !this.#aliased.has(routine) && !this.#raced.has(routine);
  }

  /** Whether iterations of a `Parallel` loop may change variables here during a wait. */
  mayRace({ routine, parallelDepth }: Position): boolean {
    return parallelDepth > 0 || this.#raced.has(routine);
  }

  /** Whether a value that was read from a place may be changed by other code. */
  mayChange(place: Expression, { places, waits }: Changes, position: Position): boolean {
    if (!rootOf(place)) return false;
    return (
      (waits && this.#isRaced(place, position)) ||
      places.some((other) => this.#compare(place, other, position))
    );
  }

  /** Whether a container on the way to a `Ref` argument may be replaced or shortened during the call. */
  mayMove(place: Expression, { args, callable }: ExpressionOf<'call'>, position: Position): boolean {
    if (callable.waitsAt && this.#isRaced(place, position)) return true;
    return listPlaces(args).some((other) => this.#compare(place, other, position) === 'inside');
  }

  /** Of two `Ref` parameters that may overlap, either may be inside the other. */
  #compare(a: Expression, b: Expression, { routine }: Position): ReturnType<typeof comparePaths> {
    const [first, second] = [rootOf(a)!, rootOf(b)!];
    if (first === second) return comparePaths(a, b);
    return first.storage === 'ref' && second.storage === 'ref' && this.#aliased.has(routine)
      ? 'inside'
      : undefined;
  }

  #isRaced(place: Expression, position: Position): boolean {
    const root = rootOf(place)!;
    if (root.storage === 'ref') return this.mayRace(position);
    return root.parallelDepth < position.parallelDepth && this.#changedInParallel.has(root);
  }

  #addBlock(body: Statement[], position: Position): void {
    for (const statement of body) {
      const [expressions, blocks] = partsOf(statement);
      if (statement.kind === 'assign') this.#addChange(statement.target, position, true);
      for (const expression of expressions) this.#addExpression(expression, position);
      const parallel = statement.kind === 'over' && statement.parallel;
      const inner = parallel ? { ...position, parallelDepth: position.parallelDepth + 1 } : position;
      for (const block of blocks) this.#addBlock(block, inner);
    }
  }

  #addExpression(node: Expression, position: Position): void {
    if (node.kind === 'variable') return void this.usedWhole.add(node.variable);
    if (node.kind === 'index' && node.container.kind === 'variable')
      return this.#addExpression(node.index, position);
    if (node.kind === 'call') this.#addCall(node, position);
    for (const operand of operandsOf(node)) this.#addExpression(operand, position);
  }

  /** A built-in changes the container that it is given, and never replaces it. */
  #addCall({ callee, callable, args }: ExpressionOf<'call'>, position: Position): void {
    const places = listPlaces(args);
    const own = callee.kind !== 'linked';
    if (own && places.length > 0)
      this.#refCalls.get(position.routine)!.push({ ...position, callable, places });
    for (const place of places) {
      this.#addChange(place, position, own);
      this.usedWhole.add(rootOf(place)!);
      if (own && place.kind === 'variable') this.boxed.add(place.variable);
    }
  }

  #addChange(place: Expression, { parallelDepth }: Position, replaces: boolean): void {
    const root = rootOf(place)!;
    this.changed.add(root);
    if (replaces && place.kind === 'variable') this.replaced.add(root);
    if (root.parallelDepth < parallelDepth) this.#changedInParallel.add(root);
  }
}
