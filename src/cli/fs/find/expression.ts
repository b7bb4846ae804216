import type { Found } from '../../../lib/fs/internal.js';
import { UsageError } from '../../errors.js';
import type { TypedFlag } from '../../parse/scan.js';

/** A test or an action. Only those that remove or run something return a promise. */
export type Step = (found: Found) => boolean | Promise<boolean>;

export type Expression =
  | { kind: 'term'; flag: TypedFlag }
  | { kind: 'not'; inner: Expression }
  | { kind: 'all' | 'any'; parts: Expression[] };

export const ACTIONS = ['delete', 'exec', 'prune', 'print', 'format', 'quit'];
export const OPERATORS = ['not', 'and', 'or', 'begin', 'end'];
/** Side by side, the tests of one of these kinds are choices. */
const CHOICE_KINDS: Readonly<Record<string, string>> = {
  name: 'name',
  iname: 'name',
  path: 'path',
  ipath: 'path',
  type: 'type',
};

class Parser {
  readonly #flags: TypedFlag[];

  constructor(flags: readonly TypedFlag[]) {
    this.#flags = [...flags];
  }

  whole(): Expression {
    const expression = this.#any();
    if (this.#flags.length > 0) throw new UsageError('--end closes no --begin');
    return expression;
  }

  #take(name: string): boolean {
    return this.#flags[0]?.name === name && this.#flags.shift() !== undefined;
  }

  #startsTerm(): boolean {
    return !['and', 'or', 'end', undefined].includes(this.#flags[0]?.name);
  }

  #any(): Expression {
    const parts = [this.#all()];
    while (this.#take('or')) parts.push(this.#all('or'));
    return { kind: 'any', parts };
  }

  #all(after?: string): Expression {
    const parts = this.#neighbours(after);
    while (this.#take('and')) parts.push(...this.#neighbours('and'));
    return { kind: 'all', parts };
  }

  /** Terms with no operator between them. No choice reaches back past an action, which must not be put off. */
  #neighbours(after: string | undefined): Expression[] {
    const next = this.#flags[0]?.name;
    if (!this.#startsTerm() && (after || next === 'and' || next === 'or'))
      throw new UsageError(`--${after ?? next} needs a test on each side`);
    const parts: Expression[] = [];
    const choices = new Map<string, Expression[]>();
    while (this.#startsTerm()) {
      const part = this.#term();
      const kind = part.kind === 'term' ? CHOICE_KINDS[part.flag.name] : undefined;
      if (termsOf(part).some(({ name }) => ACTIONS.includes(name))) choices.clear();
      if (kind === undefined) parts.push(part);
      else if (choices.has(kind)) choices.get(kind)!.push(part);
      else parts.push({ kind: 'any', parts: choices.set(kind, [part]).get(kind)! });
    }
    return parts;
  }

  #term(): Expression {
    if (this.#take('not')) {
      if (!this.#startsTerm()) throw new UsageError('--not needs a test after it');
      return { kind: 'not', inner: this.#term() };
    }
    if (!this.#take('begin')) return { kind: 'term', flag: this.#flags.shift()! };
    const inner = this.#any();
    if (!this.#take('end')) throw new UsageError('--begin has no --end');
    return inner;
  }
}

export function termsOf(expression: Expression): TypedFlag[] {
  if (expression.kind === 'term') return [expression.flag];
  return expression.kind === 'not' ? termsOf(expression.inner) : expression.parts.flatMap(termsOf);
}

/**
 * Reads the tests, operators and actions of a line. An action outside all brackets is for whatever passes the whole
 * selection, wherever it was typed, so that `--delete --name x` does not remove everything.
 */
export function parseSelection(flags: readonly TypedFlag[]): { selection: Expression; actions: TypedFlag[] } {
  let open = 0;
  const actions = flags.filter(({ name }, at) => {
    open += Number(name === 'begin') - Number(name === 'end');
    const outside = open === 0 && ACTIONS.includes(name);
    const [before, after] = [flags.slice(0, at), flags.slice(at)];
    const amidChoices =
      before.some((flag) => !ACTIONS.includes(flag.name)) && after.some((flag) => flag.name === 'or');
    if (outside && (amidChoices || ['not', 'or'].includes(before.at(-1)?.name ?? '')))
      throw new UsageError(`it is not clear what --${name} is for`, {
        hint: 'put it last for all that is found, or in --begin and --end with its own tests',
      });
    return outside;
  });
  return { selection: new Parser(flags.filter((flag) => !actions.includes(flag))).whole(), actions };
}

/** Takes steps in turn while they give `goOn`, and waits only for one that makes it. */
export function chain(steps: readonly Step[], goOn: boolean): Step {
  const from = (start: number, found: Found): boolean | Promise<boolean> => {
    for (let at = start; at < steps.length; at++) {
      const result = steps[at]!(found);
      if (typeof result !== 'boolean')
        return result.then((late) => (late === goOn ? from(at + 1, found) : late));
      if (result !== goOn) return result;
    }
    return goOn;
  };
  return steps.length === 1 ? steps[0]! : (found) => from(0, found);
}

export function compile(expression: Expression, stepOf: (flag: TypedFlag) => Step): Step {
  if (expression.kind === 'term') return stepOf(expression.flag);
  if (expression.kind !== 'not')
    return chain(
      expression.parts.map((part) => compile(part, stepOf)),
      expression.kind === 'all',
    );
  const inner = compile(expression.inner, stepOf);
  return (found) => {
    const result = inner(found);
    return typeof result === 'boolean' ? !result : result.then((late) => !late);
  };
}

/** Whether all that passes has passed a term that `counts`. */
export function alwaysNeeds(expression: Expression, counts: (flag: TypedFlag) => boolean): boolean {
  if (expression.kind === 'term') return counts(expression.flag);
  if (expression.kind === 'not') return false;
  return expression.parts[expression.kind === 'all' ? 'some' : 'every']((part) => alwaysNeeds(part, counts));
}

/** Whether each `--delete` is reached only past a term that `counts`. */
export function guardsDeletes(expression: Expression, counts: (flag: TypedFlag) => boolean): boolean {
  if (expression.kind === 'term') return expression.flag.name !== 'delete';
  if (expression.kind === 'not') return guardsDeletes(expression.inner, counts);
  for (const part of expression.parts) {
    if (!guardsDeletes(part, counts)) return false;
    if (expression.kind === 'all' && alwaysNeeds(part, counts)) break;
  }
  return true;
}
