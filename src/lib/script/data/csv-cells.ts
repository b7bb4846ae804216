/* From a cell to a script's value. */
import { BadFormatError, IllegalArgumentError } from '../../errors/index.js';
import { parseTime } from '../../time/index.js';
import { parseNumber } from '../builtins/maths.js';
import { describeType, type Type } from '../check/types.js';
import type { Warner } from '../runtime/options.js';
import { makeEmpty } from '../runtime/values.js';
import type { DecimalMark } from './csv-numbers.js';

const TRUTHS = new Map([
  ...['true', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'no', '0'].map((word) => [word, false] as const),
]);
const CELL_KINDS = ['Text', 'Number', 'Logical', 'Time'];

export function checkRowType(type: Type): void {
  const fields = type.kind === 'record' ? Array.from(type.fields.values(), (field) => field.type) : undefined;
  const cells = 'element' in type ? [type.element] : fields;
  if (type.kind === 'Json' || cells?.every(({ kind }) => CELL_KINDS.includes(kind))) return;
  throw new IllegalArgumentError(`${describeType(type)} cannot be a row of CSV`, {
    hint: 'a row is a record, a map or an array, of Text, Number, Logical or Time',
  });
}

/** @param decimal Absent where commas separate the cells, and so are no part of a number. */
export function readCell(type: Type, cell: string, decimal: DecimalMark | undefined, run: Warner): unknown {
  if (type.kind === 'Text') return cell;
  let text = cell.trim();
  if (text === '') return makeEmpty(type);
  if (type.kind === 'Time') return parseTime(text);
  if (type.kind === 'Logical') {
    const truth = TRUTHS.get(text.toLowerCase());
    if (truth !== undefined) return truth;
    throw new BadFormatError(`'${text.slice(0, 80)}' is not true or false`);
  }
  if (decimal) text = decimal.toPlain(text);
  else if (/^[+-]?[\d.]*,[\d.,]+$/.test(text))
    throw new BadFormatError(`'${text.slice(0, 80)}' is not a number`, {
      hint: 'a comma in a number is read only where commas do not separate the cells; read the column as Text',
    });
  const number = parseNumber(text);
  if (!Number.isSafeInteger(number) && /^[+-]?\d+$/.test(text) && BigInt(text) !== BigInt(number))
    run.warnOnce('the CSV has a whole number that a Number cannot hold exactly: read its column as Text');
  return number;
}
