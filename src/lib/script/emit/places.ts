/* Code that finds a place. Its indexes are computed first, and the way to it is followed when it is used. */
import { pathTo } from '../check/places.js';
import type { Expression, ExpressionOf } from '../check/tree.js';
import type { Emitter } from './emitter.js';
import { emitSteady } from './values.js';
import { Changes } from './walk.js';

/** The steps that compute a place's indexes. After them, the code for the place runs nothing of the script. */
export function emitIndexes(emitter: Emitter, place: Expression): string[] {
  return pathTo(place).flatMap((step) => {
    if (step.kind !== 'index' || step.index.kind === 'literal') return [];
    const temporary = emitter.frame.takeTemporary();
    const code = `${temporary}=${emitter.emit(step.index)}`;
    emitter.frame.computed.set(step.index, temporary);
    return [code];
  });
}

export function emitItem(emitter: Emitter, node: ExpressionOf<'index'>): string {
  const container = emitter.frame.computed.has(node.index)
    ? emitter.emit(node.container)
    : emitSteady(emitter, node.container, () => Changes.of([node.index]));
  const { kind } = node.container.type;
  if (kind === 'Json') return `getMember(${container},${emitter.emit(node.index)})`;
  const [items, itemsAgain] = emitter.hold(container);
  const [index, indexAgain] = emitter.hold(emitter.emit(node.index));
  // No value of a script is undefined, so one comparison is the whole bounds check.
  if (kind === 'Map') return `(${items}.get(${index})??failKey(${indexAgain}))`;
  const item = `(${items}[${index}]??failIndex(${itemsAgain},${indexAgain}))`;
  return node.type.kind === 'Logical' ? `(!!${item})` : item;
}

/** Stores a value that has been computed, after {@link emitIndexes}. */
export function emitStore(emitter: Emitter, place: Expression, value: string): string {
  if (place.kind !== 'index') return `${emitter.emit(place)}=${value};`;
  const [container, index] = [emitter.emit(place.container), emitter.emit(place.index)];
  const { kind } = place.container.type;
  if (kind === 'Json') return `setMember(${container},${index},${value});`;
  if (kind === 'Map') return `${container}.set(${index},${value});`;
  const [items, again] = emitter.hold(container);
  return `if(${items}[${index}]===undefined)failIndex(${again},${index});${again}[${index}]=${value};`;
}

function emitBoundRef(emitter: Emitter, place: ExpressionOf<'field' | 'index'>): string {
  if (place.kind === 'field') return `new FieldRef(${emitter.emit(place.record)},"${place.field.property}")`;
  const { kind } = place.container.type;
  const form = kind === 'Map' ? 'Key' : kind === 'Json' ? 'Member' : 'Item';
  return `new ${form}Ref(${emitter.emit(place.container)},${emitter.emit(place.index)})`;
}

/** A `Ref` for a routine of the script, after {@link emitIndexes}. The place must exist when the call starts. */
export function emitRef(emitter: Emitter, place: Expression, call: ExpressionOf<'call'>): string {
  const { sharing, frame } = emitter;
  if (place.kind === 'variable') {
    const { id, storage } = place.variable;
    return storage === 'ref' && !sharing.hasRefsToItself(frame.routine) ? `checkRef(v${id})` : `v${id}`;
  }
  const bound = emitBoundRef(emitter, place as ExpressionOf<'field' | 'index'>);
  return `checkRef(${sharing.mayMove(place, call, frame) ? `new MovingRef(()=>${bound})` : bound})`;
}
