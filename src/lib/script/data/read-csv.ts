/* From rows of cells to a script's values. */
import { BadFormatError, ClassCastError, IllegalArgumentError, toSundryError } from '../../errors/index.js';
import { openFile, readTextChunks } from '../../io/index.js';
import { parseTime } from '../../time/index.js';
import { parseNumber } from '../builtins/maths.js';
import { describeType, type Field, type RecordType, TEXT, type Type } from '../check/types.js';
import { noteEncoding } from '../runtime/legacy-text.js';
import type { Run } from '../runtime/run.js';
import { makeEmpty } from '../runtime/values.js';
import { parseRows, streamRows } from './csv-rows.js';

const TRUTHS = new Map([
  ...['true', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'no', '0'].map((word) => [word, false] as const),
]);
const CELL_KINDS = ['Text', 'Number', 'Logical', 'Time'];

function checkRowType(type: Type): void {
  const fields = type.kind === 'record' ? Array.from(type.fields.values(), (field) => field.type) : undefined;
  const cells = 'element' in type ? [type.element] : fields;
  if (type.kind === 'Json' || cells?.every(({ kind }) => CELL_KINDS.includes(kind))) return;
  throw new IllegalArgumentError(`${describeType(type)} cannot be a row of CSV`, {
    hint: 'a row is a record, a map or an array, of Text, Number, Logical or Time',
  });
}

function readCell(type: Type, cell: string, run: Run): unknown {
  if (type.kind === 'Text') return cell;
  const text = cell.trim();
  if (text === '') return makeEmpty(type);
  if (type.kind === 'Time') return parseTime(text);
  if (type.kind === 'Logical') {
    const truth = TRUTHS.get(text.toLowerCase());
    if (truth !== undefined) return truth;
    throw new BadFormatError(`'${text.slice(0, 80)}' is not true or false`);
  }
  const number = parseNumber(text);
  if (!Number.isSafeInteger(number) && /^[+-]?\d+$/.test(text) && BigInt(text) !== BigInt(number))
    run.warnOnce('the CSV has a whole number that a Number cannot hold exactly: read its column as Text');
  return number;
}

/** `First name`, `first_name` and `firstName` are one name. */
const loosen = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Turns rows into values of a type. The first row names the columns, unless the type is an array. */
class RowReader {
  readonly #type: Type;
  readonly #subject: string;
  readonly #run: Run;
  #header: string[] | undefined;
  #columns: [Field, number][] = [];
  #count = 0;

  constructor(type: Type, subject: string, run: Run) {
    checkRowType(type);
    this.#type = type;
    this.#subject = subject;
    this.#run = run;
  }

  read(rows: string[][]): unknown[] {
    const type = this.#type;
    const values: unknown[] = [];
    for (const cells of rows) {
      this.#count++;
      for (const cell of cells) noteEncoding(cell, this.#subject, this.#run);
      if (type.kind === 'array')
        values.push(cells.map((_, index) => this.#readCell(type.element, cells, index)));
      else if (this.#isBlank(cells)) continue;
      else if (this.#header) values.push(this.#readNamed(cells, this.#header));
      else this.#readHeader(cells);
    }
    return values;
  }

  /** Spreadsheets write an empty row as separators alone. In a table of one column, a blank cell is a value. */
  #isBlank(cells: string[]): boolean {
    return this.#header?.length !== 1 && cells.every((cell) => cell.trim() === '');
  }

  #readHeader(header: string[]): void {
    this.#header = header;
    if (this.#type.kind === 'record') return this.#findColumns(this.#type, header);
    const seen = new Set<string>();
    const twice = header.find((name) => name !== '' && seen.size === seen.add(name).size);
    if (twice !== undefined) throw this.#failTwice(twice);
  }

  #findColumns({ fields }: RecordType, header: string[]): void {
    this.#columns = Array.from(fields.values(), (field) => {
      const [names, name] = header.includes(field.name)
        ? [header, field.name]
        : [header.map(loosen), loosen(field.name)];
      const index = names.indexOf(name);
      if (index !== names.lastIndexOf(name)) throw this.#failTwice(field.name);
      if (index !== -1) return [field, index];
      throw new ClassCastError(`${this.#subject} has no column '${field.name}'`, {
        hint: `its first row has '${header.join("', '").slice(0, 200)}'`,
      });
    });
  }

  #failTwice(name: string): Error {
    return new BadFormatError(`${this.#subject} has two columns named '${name}'`, {
      hint: 'read it as Text[][]',
    });
  }

  #readNamed(cells: string[], header: string[]): unknown {
    if (cells.length !== header.length)
      throw new BadFormatError(
        `${this.#subject}, row ${this.#count}: the header has ${header.length} cells, and this row ${cells.length}`,
        { hint: 'give the separator if that is the cause, or read it as Text[][]' },
      );
    const type = this.#type;
    if (type.kind === 'record') {
      const record: Record<string, unknown> = {};
      for (const [field, index] of this.#columns)
        record[field.property] = this.#readCell(field.type, cells, index);
      return record;
    }
    const named = [...header.entries()].filter(([index, name]) => name !== '' || cells[index] !== '');
    if (named.filter(([, name]) => name === '').length > 1) throw this.#failTwice('');
    const cellType = type.kind === 'Map' ? type.element : TEXT;
    return new Map(named.map(([index, name]) => [name, this.#readCell(cellType, cells, index)]));
  }

  #readCell(type: Type, cells: string[], index: number): unknown {
    try {
      return readCell(type, cells[index]!, this.#run);
    } catch (cause) {
      const { message, hint } = toSundryError(cause);
      const column = this.#header ? `'${this.#header[index]}'` : index + 1;
      throw new ClassCastError(`${this.#subject}, row ${this.#count}, column ${column}: ${message}`, {
        hint,
        cause,
      });
    }
  }
}

export function readCsv(type: Type, text: string, separator: string, run: Run): unknown[] {
  return new RowReader(type, 'the CSV', run).read(parseRows(text, separator, 'the CSV'));
}

export async function* readCsvFile(
  type: Type,
  path: string,
  separator: string,
  run: Run,
): AsyncGenerator<unknown[], void> {
  const { signal } = run;
  const reader = new RowReader(type, `'${path}'`, run);
  const pieces = readTextChunks((await openFile(path)).chunks({ signal }));
  for await (const rows of streamRows(pieces, separator, `'${path}'`)) yield reader.read(rows);
}
