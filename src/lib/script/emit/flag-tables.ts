/*
 * A local `Logical[]` that starts as a `Repeat` and is only ever indexed is kept as bytes. That takes an eighth of
 * the memory, and a large one a fifth of the time. Indexing is emitted alike for both forms.
 */
import { REPEAT } from '../builtins/arrays.js';
import type { StatementOf } from '../check/tree.js';
import type { Emitter } from './emitter.js';

/** The first value of a variable that is such a table, and nothing for any other. */
export function emitFlagTable(
  emitter: Emitter,
  { variable, value }: StatementOf<'declare'>,
): string | undefined {
  const { type } = variable;
  if (type.kind !== 'array' || type.element.kind !== 'Logical' || emitter.sharing.usedWhole.has(variable))
    return undefined;
  if (value.kind !== 'call' || value.callee.kind !== 'linked' || value.callee.entry !== REPEAT)
    return undefined;
  return `repeatAsBytes(${value.args.map((arg) => emitter.emit(arg)).join()})`;
}
