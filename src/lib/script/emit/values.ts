/*
 * Code that makes and copies values. Records, arrays, maps, heaps and Json are values, but copying them at every use
 * would be slow. They are copied where they are kept, and where something may change them while they are in use.
 * Each type gets functions of its own, which V8 can then specialise.
 */
import { pathTo } from '../check/places.js';
import type { Expression } from '../check/tree.js';
import { isMutable, type RecordType, type Type } from '../check/types.js';
import type { Emitter } from './emitter.js';
import type { Changes } from './walk.js';

export function emitRecord(type: RecordType, values: string[]): string {
  return `({${[...type.fields.values()].map(({ property }, index) => `${property}:${values[index]}`).join()}})`;
}

/** What a variable holds before it is assigned. `runtime/values.ts` has the same for JSON that lacks a field. */
export function emitEmpty(emitter: Emitter, type: Type): string {
  switch (type.kind) {
    case 'Number':
      return '0';
    case 'Logical':
      return 'false';
    case 'Text':
      return '""';
    case 'array':
      return '[]';
    case 'record': {
      const fields = (): string[] => [...type.fields.values()].map((field) => emitEmpty(emitter, field.type));
      return `${emitter.helper(`empty ${type.key}`, () => `()=>${emitRecord(type, fields())}`)}()`;
    }
    default:
      return `makeEmpty(${emitter.object(type)})`;
  }
}

/** A value that nothing else refers to. What is not read from a variable or a built-in constant is new already. */
export function emitOwned(emitter: Emitter, node: Expression): string {
  const code = emitter.emit(node);
  if (!isMutable(node.type)) return code;
  return ['variable', 'linked'].includes(pathTo(node)[0]!.kind) ? emitCopy(emitter, node.type, code) : code;
}

/** A value that stays as it is while other code runs. */
export function emitSteady(emitter: Emitter, node: Expression, findChanges: () => Changes): string {
  const code = emitter.emit(node);
  const threatened = isMutable(node.type) && emitter.sharing.mayChange(node, findChanges(), emitter.frame);
  return threatened ? emitCopy(emitter, node.type, code) : code;
}

export function emitCopy(emitter: Emitter, type: Type, code: string): string {
  if (!isMutable(type)) return code;
  if (type.kind === 'Json') return `copyJson(${code})`;
  return `${emitter.helper(`copy ${type.key}`, () => `x=>${defineCopy(emitter, type)}`)}(${code})`;
}

function defineCopy(emitter: Emitter, type: Type): string {
  if (type.kind === 'record')
    return emitRecord(
      type,
      [...type.fields.values()].map((field) => emitCopy(emitter, field.type, `x.${field.property}`)),
    );
  if (!('element' in type)) return 'x';
  if (!isMutable(type.element))
    return type.kind === 'array' ? 'x.slice()' : type.kind === 'Map' ? 'new Map(x)' : 'x.clone()';
  const copyItem = `y=>${emitCopy(emitter, type.element, 'y')}`;
  return type.kind === 'array' ? `x.map(${copyItem})` : `copy${type.kind}(x,${copyItem})`;
}
