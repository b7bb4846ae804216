import type { Expression, Passing } from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';

interface Common {
  /** Equal for two types exactly when they are the same type. */
  readonly key: string;
  /** The name that it was declared with. */
  readonly name?: string;
}

export interface Field {
  readonly name: string;
  /** Its property in JavaScript, which for a script's own record owes nothing to the name. */
  readonly property: string;
  /** Its name in the script, unless it is built in. */
  readonly declaredAt: Span | undefined;
  readonly type: Type;
}

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  readonly passing: Passing;
  /** The default: the `Routine` that computes it, or for a built-in a literal, whose type may depend on the call. */
  readonly fallback: { readonly kind: 'routine' } | Expression | undefined;
}

export interface ContainerType extends Common {
  readonly kind: 'array' | 'Map' | 'Heap' | 'Stream';
  readonly element: Type;
}

export interface RecordType extends Common {
  readonly kind: 'record';
  readonly fields: Map<string, Field>;
}

export interface ErrorType extends Common {
  readonly kind: 'error';
  readonly name: string;
  readonly parent: ErrorType | undefined;
  /** With those of its parents. */
  readonly fields: Map<string, Field>;
}

export interface RoutineType extends Common {
  readonly kind: 'routine';
  readonly shape: boolean;
  readonly result: Type;
  readonly parameters: readonly Parameter[];
}

/**
 * `placeholder` is the `T` of a built-in, `nothing` the result of a procedure, and `invalid` the type of
 * whatever has been reported, which fits everywhere so that one mistake gives one message.
 */
export interface PlainType extends Common {
  readonly kind:
    | 'Number'
    | 'Logical'
    | 'Text'
    | 'Bytes'
    | 'Time'
    | 'Json'
    | 'handle'
    | 'placeholder'
    | 'nothing'
    | 'invalid';
}

export type Type = PlainType | ContainerType | RecordType | ErrorType | RoutineType;

export const NUMBER: Type = { kind: 'Number', key: 'Number' };
export const LOGICAL: Type = { kind: 'Logical', key: 'Logical' };
export const TEXT: Type = { kind: 'Text', key: 'Text' };
export const BYTES: Type = { kind: 'Bytes', key: 'Bytes' };
export const TIME: Type = { kind: 'Time', key: 'Time' };
export const JSON_TYPE: Type = { kind: 'Json', key: 'Json' };
export const NOTHING: Type = { kind: 'nothing', key: 'nothing' };
export const INVALID: Type = { kind: 'invalid', key: '?' };

export function containerOf(kind: ContainerType['kind'], element: Type): Type {
  return element.kind === 'invalid' ? INVALID : { kind, element, key: `${kind}<${element.key}>` };
}

export function routineOf(shape: boolean, result: Type, parameters: readonly Parameter[]): RoutineType {
  const keys = parameters.map(({ passing, type }) =>
    passing === 'value' ? type.key : `${passing} ${type.key}`,
  );
  return {
    kind: 'routine',
    shape,
    result,
    parameters,
    key: `${shape ? 'Shape' : result.key}(${keys.join()})`,
  };
}

export function isInvalid(type: Type): boolean {
  return type.key.includes(INVALID.key);
}

/** Whether a value can be changed in place, so that keeping it takes a copy. */
export function isMutable({ kind }: Type): boolean {
  return kind === 'array' || kind === 'record' || kind === 'Map' || kind === 'Heap' || kind === 'Json';
}

export function isOrdered({ kind }: Type): boolean {
  return kind === 'Number' || kind === 'Text' || kind === 'Time';
}

/** Whether JSON can hold it. */
export function isData(type: Type): boolean {
  const parts = new Map([[type.key, type]]);
  for (const part of parts.values()) {
    if (['routine', 'handle', 'error', 'Heap', 'Stream'].includes(part.kind)) return false;
    if ('element' in part) parts.set(part.element.key, part.element);
    if ('fields' in part) for (const field of part.fields.values()) parts.set(field.type.key, field.type);
  }
  return true;
}

export function describeType(type: Type): string {
  if (type.name !== undefined) return type.name;
  if ('element' in type) {
    const element = describeType(type.element);
    return type.kind === 'array' ? `${element}[]` : `${type.kind} Of ${element}`;
  }
  return type.kind === 'routine' ? describeSignature(type) : type.key;
}

/** `Number Sin(Number degrees)`, or without a name `Number(Number degrees)`. */
export function describeSignature({ shape, result, parameters }: RoutineType, name?: string): string {
  const list = parameters.map(({ passing, type, name, fallback }) =>
    [passing !== 'value' && passing, describeType(type), name, fallback && '= …'].filter(Boolean).join(' '),
  );
  const head = shape ? 'Shape' : result.kind === 'nothing' ? 'Function' : describeType(result);
  return `${head}${name === undefined ? '' : ` ${name}`}(${list.join(', ')})`;
}

/** Why a routine cannot be kept in a variable of a routine type, or nothing when it can. */
export function findRoutineMisfit(routine: RoutineType, holder: RoutineType): string | undefined {
  if (routine.shape !== holder.shape) return holder.shape ? 'only a Shape fits' : 'a Shape does not fit';
  if (routine.result.key !== holder.result.key) return `the result must be ${describeType(holder.result)}`;
  if (routine.parameters.length !== holder.parameters.length)
    return `the parameters must be those of ${describeSignature(holder)}`;
  for (const [index, { name, type, passing }] of routine.parameters.entries()) {
    const wanted = holder.parameters[index]!;
    if (type.key !== wanted.type.key) return `the parameter '${name}' must be ${describeType(wanted.type)}`;
    if ((passing === 'Ref') !== (wanted.passing === 'Ref'))
      return `the parameter '${name}' must be Ref on both sides or on neither`;
    if (wanted.passing === 'Const' && passing !== 'Const')
      return `the parameter '${name}' must be Const, as in the type`;
  }
  return undefined;
}

export function isAssignable(value: Type, holder: Type): boolean {
  if (value.key === holder.key || isInvalid(value) || isInvalid(holder)) return true;
  if (value.kind === 'error') return value.parent !== undefined && isAssignable(value.parent, holder);
  return value.kind === 'routine' && holder.kind === 'routine' && !findRoutineMisfit(value, holder);
}
