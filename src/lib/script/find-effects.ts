/* What a checked script can do, from the built-ins that its Program can reach. */
import { IllegalArgumentError } from '../errors/index.js';
import { didYouMean } from '../errors/internal.js';
import type { Checker } from './check/checker.js';
import type { Callable, Expression, Program, Routine } from './check/tree.js';
import type { RoutineType } from './check/types.js';
import { type Effect, EFFECTS, type KnownArguments } from './effects.js';
import type { Span } from './syntax/source.js';

type Call = Checker['builtinCalls'][number];

export interface EffectCause {
  effect: Effect;
  builtin: string;
  at: Span;
  /** Whether other arguments could have spared the call this effect. */
  avoidable: boolean;
}

/** The start of a text that is the same in every run, and whether that is all of it. */
interface Start {
  text: string;
  whole: boolean;
}

const UNKNOWN: Start = { text: '', whole: false };
/** Enough for any scheme, and a bound on the work for constants that are joined from each other. */
const KNOWN_LENGTH = 64;

export function parseEffect(name: string): Effect {
  const effect = EFFECTS.find((known) => known === name);
  if (effect) return effect;
  throw new IllegalArgumentError(`unknown effect '${name}'`, {
    hint: didYouMean(name, EFFECTS) ?? `the effects are ${EFFECTS.join(', ')}`,
  });
}

function findStart(value: Expression, constants: ReadonlyMap<object, Start>): Start {
  if (value.kind === 'literal')
    return typeof value.value === 'string' ? { text: value.value, whole: true } : UNKNOWN;
  if (value.kind === 'variable') return constants.get(value.variable) ?? UNKNOWN;
  if (value.kind === 'encode') return findStart(value.operand, constants);
  const joined = value.kind === 'binary' && value.operator === '+' ? [value.left, value.right] : undefined;
  const parts = value.kind === 'text' ? value.parts : joined;
  let text = '';
  for (const part of parts ?? []) {
    const start = findStart(part, constants);
    text += start.text;
    if (!start.whole || text.length > KNOWN_LENGTH) return { text, whole: false };
  }
  return { text, whole: parts !== undefined };
}

function findConstantStarts({ constants }: Program): Map<object, Start> {
  const starts = new Map<object, Start>();
  for (const { variable, initializer } of constants) {
    const [statement] = initializer.body;
    if (statement?.kind === 'return') starts.set(variable, findStart(statement.value!, starts));
  }
  return starts;
}

function knowArguments({ builtin, args }: Call, constants: ReadonlyMap<object, Start>): KnownArguments {
  const { parameters } = builtin.type as RoutineType;
  const startOf = (name: string): Start =>
    findStart(args[parameters.findIndex((parameter) => parameter.name === name)]!, constants);
  return {
    isEmpty: (name) => startOf(name).whole && startOf(name).text === '',
    startsWith: (name, pattern) => pattern.test(startOf(name).text),
  };
}

/**
 * Only a routine that the script defines by name can be out of reach. One that is used as a value counts as
 * called, wherever that value goes.
 */
function findReachable({ routines }: Program, { globals }: Checker): Set<Callable> {
  const reached = new Set<Callable>(routines);
  for (const value of globals.values()) if (value.kind === 'routine') reached.delete(value.routine);
  const callees = new Map<Callable, Routine[]>(routines.map((routine) => [routine, []]));
  for (const routine of routines) {
    for (const { caller } of routine.callers) {
      if (callees.has(caller)) callees.get(caller)!.push(routine);
      else reached.add(routine);
    }
  }
  for (const routine of reached) for (const callee of callees.get(routine) ?? []) reached.add(callee);
  return reached;
}

/** @param everyRoutine Count also what the Program never calls, as for a file that others include. */
export function findEffects(program: Program, checker: Checker, everyRoutine: boolean): EffectCause[] {
  const reached = findReachable(program, checker);
  const constants = findConstantStarts(program);
  return checker.builtinCalls
    .filter(
      ({ builtin, routine }) => builtin.entry.effects.length > 0 && (everyRoutine || reached.has(routine)),
    )
    .flatMap((call) => {
      const { name, entry } = call.builtin;
      const spared = entry.spares?.(knowArguments(call, constants)) ?? {};
      return entry.effects
        .filter((effect) => !spared[effect])
        .map((effect) => ({ effect, builtin: name, at: call.at, avoidable: effect in spared }));
    });
}
