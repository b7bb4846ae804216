import type { Linkable } from '../builtins/entry.js';
import type { Program, Routine, Variable } from '../check/tree.js';
import type { Site } from '../runtime/failure.js';
import type { Span } from '../syntax/source.js';

/** Loop iterations and calls between two looks at the clock. */
const POLL_INTERVAL = 200;

/** One JavaScript function: a routine, or the body of a `Parallel` loop. */
export class Frame {
  readonly routine: Routine;
  /** How many loops are open in this function. */
  loops = 0;
  #temporaries = 0;
  #mostTemporaries = 0;

  constructor(routine: Routine) {
    this.routine = routine;
  }

  /** A variable that lasts until the next statement starts. */
  takeTemporary(): string {
    this.#mostTemporaries = Math.max(this.#mostTemporaries, this.#temporaries + 1);
    return `t${this.#temporaries++}`;
  }

  freeTemporaries(): void {
    this.#temporaries = 0;
  }

  declareTemporaries(): string {
    return Array.from({ length: this.#mostTemporaries }, (_, index) => `,t${index}`).join('');
  }
}

/**
 * The state of emitting one program. Every JavaScript name is a letter and a number, so nothing that a script
 * calls its own can reach the code: `f` routines, `v` variables, `t` temporaries, `b` built-ins, `k` objects,
 * and `h` helpers. `at` is the site of the current statement, and `depth` counts nested calls that wait.
 */
export class Emitter {
  readonly program: Program;
  /** Whether any routine waits. */
  readonly waits: boolean;
  readonly sites: Site[] = [];
  readonly links = new Map<Linkable, string>();
  readonly objects = new Map<object, string>();
  /** The functions that copy and make records and containers, by their purpose, to be defined after the routines. */
  readonly helpers = new Map<string, { name: string; define: () => string }>();
  /** What has been emitted so far. The difference across an expression shows what it holds. */
  readonly counts = { calls: 0, waits: 0, refs: 0 };
  /** The variables that are used other than by indexing. */
  readonly usedWhole = new Set<Variable>();
  frame!: Frame;
  #labels = 0;

  constructor(program: Program) {
    this.program = program;
    this.waits = program.routines.some(({ waitsAt }) => waitsAt);
  }

  link(entry: Linkable): string {
    if (!this.links.has(entry)) this.links.set(entry, `b${this.links.size}`);
    return this.links.get(entry)!;
  }

  object(value: object): string {
    if (!this.objects.has(value)) this.objects.set(value, `k${this.objects.size}`);
    return this.objects.get(value)!;
  }

  helper(purpose: string, define: () => string): string {
    if (!this.helpers.has(purpose)) this.helpers.set(purpose, { name: `h${this.helpers.size}`, define });
    return this.helpers.get(purpose)!.name;
  }

  takeLabel(): string {
    return `l${this.#labels++}`;
  }

  /** Records where the script is. V8 keeps `at` in a register, so this costs nothing until something fails. */
  mark(at: Span): string {
    const { name } = this.frame.routine;
    return name === undefined ? 'at=0' : `at=${this.sites.push({ at, routine: name }) - 1}`;
  }

  /** For a value that is needed twice: what computes it, and what reads it again. */
  hold(code: string): [first: string, again: string] {
    if (/^[\w.]+$/.test(code)) return [code, code];
    const temporary = this.frame.takeTemporary();
    return [`(${temporary}=${code})`, temporary];
  }

  /** Lets a program that waits, and so has its signals held for it, notice that it has been computing for long. */
  get poll(): string {
    if (this.frame.routine.waitsAt)
      return `if(--pauseFuel<0){pauseFuel=${POLL_INTERVAL};if(run.pollForPause())await run.pause()}`;
    return this.waits ? `if(--fuel<0){fuel=${POLL_INTERVAL};run.poll()}` : '';
  }

  /** Emits a function's body, adding each failure's site to its call chain. */
  emitFunctionBody(routine: Routine, emit: () => string): string {
    const outer = this.frame;
    const frame = (this.frame = new Frame(routine));
    const body = emit();
    this.frame = outer;
    const traced = routine.name === undefined ? body : `try{${body}}catch(e){throw run.failures.trace(e,at)}`;
    return `{let at=-1${frame.declareTemporaries()};${traced}}`;
  }
}

export function readVariable({ id, boxed, storage }: Variable): string {
  return boxed || storage === 'ref' ? `v${id}.value` : `v${id}`;
}
