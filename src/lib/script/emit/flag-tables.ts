/*
 * A local `Logical[]` that starts as a `Repeat` and is only ever indexed is kept as bytes. That takes an eighth of
 * the memory, and a large one a fifth of the time. Indexing is emitted alike for both forms, so the choice can
 * wait until all uses have been seen.
 */
import { REPEAT } from '../builtins/arrays.js';
import type { StatementOf } from '../check/tree.js';
import type { Emitter } from './emitter.js';
import { emitExpression } from './expressions.js';

/** The first value of a variable that may turn out to be such a table, and nothing for any other. */
export function emitFlagTable(
  emitter: Emitter,
  { variable, value }: StatementOf<'declare'>,
): string | undefined {
  const { type, boxed, id } = variable;
  if (boxed || type.kind !== 'array' || type.element.kind !== 'Logical') return undefined;
  if (value.kind !== 'call' || value.callee.kind !== 'linked' || value.callee.entry !== REPEAT)
    return undefined;
  const make = emitter.helper(`table ${id}`, () =>
    emitter.usedWhole.has(variable) ? emitter.link(REPEAT) : 'repeatAsBytes',
  );
  return `${make}(${value.args.map((arg) => emitExpression(emitter, arg)).join()})`;
}
