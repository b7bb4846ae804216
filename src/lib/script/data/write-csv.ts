import { stringify } from 'csv-stringify/sync';
import { ClassCastError } from '../../errors/index.js';
import type { Type } from '../check/types.js';
import { type Json, NULL } from '../runtime/json/value.js';
import { formatJson } from '../runtime/json/write.js';
import { checkSeparator } from './csv-layout.js';

function writeCell(cell: Json = NULL): string {
  return typeof cell === 'string' ? cell : cell === NULL ? '' : formatJson(cell);
}

/** @param type That of a row. A record's names make a header even when there is no row. */
function listCells(type: Type, rows: Json[], header: boolean): string[][] {
  if (type.kind !== 'record' && rows.every((row) => Array.isArray(row)))
    return rows.map((row) => row.map(writeCell));
  if (!rows.every((row) => row instanceof Map))
    throw new ClassCastError('the rows of CSV must be all arrays, or all records, maps or objects');
  const names = new Set(type.kind === 'record' ? type.fields.keys() : []);
  for (const row of rows) for (const name of row.keys()) names.add(name);
  const cells = rows.map((row) => Array.from(names, (name) => writeCell(row.get(name))));
  return header ? [[...names], ...cells] : cells;
}

export function writeCsv(type: Type, rows: Json[], separator: string, header: boolean): string {
  const cells = listCells(type, rows, header);
  return stringify(cells, {
    delimiter: checkSeparator(separator),
    // What a reader could take for a line end, a separator, the space after one or a mark of the file's.
    quoted_match: /[\r\n,;\t]|^[ \ufeff]|^sep=/i,
    // A lone empty cell would be an empty line.
    quoted_empty: cells.some((row) => row.length === 1 && row[0] === '') || undefined,
  });
}
